"""A hardware block diagram, times the system software."""
