"""Sound levels around a wind farm by ISO 9613-2, and whether they keep to their limits."""
