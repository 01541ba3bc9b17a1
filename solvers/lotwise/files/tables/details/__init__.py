"""From the rows of an item table to the fields of items."""
