"""The checks that need only the standard library, and the record of a verification."""
