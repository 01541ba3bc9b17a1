"""The plan chart, on which orders and demand are edited."""
