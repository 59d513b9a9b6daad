"""Measuring masts: from logger files to the validation and adjustment of an atlas."""
