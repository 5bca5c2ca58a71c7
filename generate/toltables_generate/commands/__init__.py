"""What the commands that need the extra do; the only layer that joins computing to publishing."""
