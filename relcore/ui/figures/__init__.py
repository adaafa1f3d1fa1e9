"""Functions from a result to a plotly figure, in a module for each kind of study."""

from relcore.ui.figures import experts, failures, lifecycle, readiness, structure

__all__ = ["experts", "failures", "lifecycle", "readiness", "structure"]
