"""The design of a farm's electrical network: cable tree, sections, substations and grid connection."""
