"""Studies: the tables of each kind, and how they are read, checked, assessed and written."""
