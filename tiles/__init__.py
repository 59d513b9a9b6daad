"""Reads a built atlas and serves it."""
