"""Failure rates from a panel of experts."""
