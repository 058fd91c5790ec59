"""Reading users' terms, and comparing them with computed ones."""
