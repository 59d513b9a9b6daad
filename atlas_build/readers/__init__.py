"""Readers of wind resource grids. Each streams its file and gives plain arrays."""
