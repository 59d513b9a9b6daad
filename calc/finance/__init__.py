"""Losses, uncertainty and cash flow."""
