"""The study model and the calculators."""
