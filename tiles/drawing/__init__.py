"""Draws the layers of an atlas as images."""
