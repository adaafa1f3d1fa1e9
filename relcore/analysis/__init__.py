"""From numbers to decisions, for every kind of study whose result is a ``Model``."""
