"""Energy of a turbine and of a farm."""
