"""The kinds of study. Each has a declaration, a result and the result's tables."""

from relcore.study.kinds.experts.result import ExpertsResult
from relcore.study.kinds.failures.result import FailuresResult
from relcore.study.kinds.lifecycle.result import LifecycleResult
from relcore.study.kinds.readiness.result import ReadinessResult
from relcore.study.kinds.structure.result import StructureResult
from relcore.study.result import Result

_ALL: list[type[Result]] = [
    LifecycleResult,
    StructureResult,
    ReadinessResult,
    FailuresResult,
    ExpertsResult,
]
RESULTS = {result._kind.name: result for result in _ALL}
KINDS = {name: result._kind for name, result in RESULTS.items()}
TABLE_NAMES = frozenset(spelling for kind in KINDS.values() for spelling in kind.table_names)
