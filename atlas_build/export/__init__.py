"""The files that `windatlas export` writes."""
