"""The tables that behave like a spreadsheet: the period grid and the item table."""
