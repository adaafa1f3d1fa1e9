"""The public formulas, a module for each paper."""
