"""From the text of cells to values. Files, pastes, typed cells and ``--set`` all come this way."""


class UnreadableError(ValueError):
    """A cell's problem, worded to follow its quoted text, and the remedy."""
