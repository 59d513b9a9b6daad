"""Makes atlas_build/_assets/: everything that a site needs and that is not written in this repository."""
