"""What planners need beside the wind: constraint layers, overlays, slope and capacity factors."""
