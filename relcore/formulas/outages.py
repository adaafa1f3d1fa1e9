"""From overlapping outages to alternating up and down times."""

from dataclasses import dataclass

import numpy as np

from relcore.formulas import Array


@dataclass(frozen=True)
class Outages:
    """Merged outages, and the time between them."""

    start: Array
    end: Array
    up: Array
    """The up time before each outage. The first outage has none if the log begins with it."""
    quiet: float
    """Up time after the last outage."""

    @property
    def repairs(self) -> Array:
        """The length of each outage."""
        return self.end - self.start


def merge(start: Array, end: Array, opens: float | None, closes: float | None) -> Outages:
    """Merge outages that overlap or touch, within an observation from ``opens`` to ``closes``.

    >>> merge(np.array([9, 1, 2]), np.array([9, 4, 3]), None, None).up
    array([5])
    """
    order = np.argsort(start, kind="stable")
    start, end = start[order], np.maximum.accumulate(end[order])
    new = start[1:] > end[:-1]
    start, end = start[np.append(True, new)], end[np.append(new, True)]
    up = start[1:] - end[:-1]
    if opens is not None and start[0] > opens:
        up = np.append(start[0] - opens, up)
    return Outages(start, end, up, 0.0 if closes is None else float(closes - end[-1]))
