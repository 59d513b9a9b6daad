"""Builds an atlas from wind grids."""
