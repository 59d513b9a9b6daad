"""A first atlas.yml for a folder of grids."""
