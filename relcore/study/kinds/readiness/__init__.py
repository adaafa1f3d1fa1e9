"""The readiness of a three-level control system."""
