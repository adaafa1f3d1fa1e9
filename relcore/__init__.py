"""A reliability workbench for information systems.

>>> import relcore
>>> round(relcore.assess(relcore.example("expro")).reliability, 3)
0.928
"""

from relcore.analysis.comparison import compare
from relcore.analysis.sweeps import sweep, tornado
from relcore.analysis.targets import plan_redundancy, solve
from relcore.analysis.uncertainty import uncertainty
from relcore.study.examples import example
from relcore.study.faults import StudyError
from relcore.study.files.reading import load
from relcore.study.study import Study, assess

__version__ = "0.1.0"

__all__ = [
    "Study",
    "StudyError",
    "assess",
    "compare",
    "example",
    "load",
    "plan_redundancy",
    "solve",
    "sweep",
    "tornado",
    "uncertainty",
]
