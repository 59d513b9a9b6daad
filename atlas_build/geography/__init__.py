"""The coast, borders and place names of an atlas's area, and its base maps."""
