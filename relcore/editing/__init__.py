"""Edits, pastes and the following of names. Each takes a study and returns a new one."""
