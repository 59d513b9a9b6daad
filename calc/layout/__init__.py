"""Layout optimisation: how many turbines, where, of which model and how high."""
