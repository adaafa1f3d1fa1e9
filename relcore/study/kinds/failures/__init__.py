"""Failure logs, outage logs, grouped counts and field data."""
