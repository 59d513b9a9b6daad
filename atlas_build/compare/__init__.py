"""Differences between two editions of an atlas."""
