"""What every layer shares: errors, checks of arguments, rounding, wording, grid notation and writing."""
