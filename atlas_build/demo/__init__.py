"""The demo: the real coasts of the Canary Islands, with synthetic terrain and wind."""
