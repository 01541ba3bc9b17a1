"""The import dialog: what was understood of a table, and the means to correct it."""
