"""The runtime in other forms: one Python file, or one C header."""
