"""The web server of `windatlas serve`."""
