"""The version and fields of the JSON for counts, which `formats` writes and `checking` reads back."""

# Files of every earlier version must stay readable.
FORMAT_VERSION = 1

# The fields that describe a file's request, or its OEIS entry. The counts themselves are in `rows`.
DESCRIPTIVE_FIELDS = frozenset(
    {"format-version", "command", "columns", "id", "offset", "family", "index", "from", "to"}
    | {"primitive", "max-entry", "labelled", "entries", "cell", "where", "by", "mod", "trim"}
)
