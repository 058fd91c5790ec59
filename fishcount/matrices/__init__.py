"""Single matrices, as opposed to their numbers."""
