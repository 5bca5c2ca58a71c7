"""Pictures of data with their tolerance limits, in black and grey."""
