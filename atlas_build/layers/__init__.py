"""From source grids to the rasters of an atlas. This is what worker processes run."""
