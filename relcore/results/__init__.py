"""What the results of all kinds share: their interface, and how numbers are shown."""
