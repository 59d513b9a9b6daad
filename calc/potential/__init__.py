"""The wind of an area, the land that rules leave open, and its capacity, energy and cost."""
