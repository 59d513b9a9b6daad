"""Parsers for the files that users bring. Each takes text or bytes, never a path."""
