"""From the bytes of a user's file to its terms, whatever wrote it."""
