"""A reliability workbench for information systems.

>>> import relcore
>>> round(relcore.assess(relcore.example("expro")).reliability, 3)
0.928
"""

from relcore import formulas
from relcore.analysis.comparison import compare
from relcore.analysis.levers import levers
from relcore.analysis.plans import plan_redundancy
from relcore.analysis.sweeps import sweep, tornado
from relcore.analysis.targets import solve
from relcore.analysis.uncertainty import uncertainty
from relcore.examples import example
from relcore.loading import load
from relcore.study import Study, assess
from relcore.tables.faults import StudyError

__version__ = "0.1.0"

__all__ = [
    "Study",
    "StudyError",
    "assess",
    "compare",
    "example",
    "formulas",
    "levers",
    "load",
    "plan_redundancy",
    "solve",
    "sweep",
    "tornado",
    "uncertainty",
]
