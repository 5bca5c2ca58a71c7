"""From measurements to an `Interval`."""
