"""The ways to a count, one module or folder each."""
