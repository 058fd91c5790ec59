"""Pictures. `charts` and `drawings` are for the terminal; `figures` is for files."""
