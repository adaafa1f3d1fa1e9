"""The array type of the formulas.

Where an argument is said to have *cases*, its last axis runs over times, sweep points or random
draws, and may have length 1.
"""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
