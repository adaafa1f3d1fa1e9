"""Declarations, cells, units, dates, checks and faults: text in, arrays out."""
