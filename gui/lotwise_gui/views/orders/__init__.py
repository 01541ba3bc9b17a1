"""The list of orders to place."""
