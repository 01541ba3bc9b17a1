"""The highest satisfaction as a root, found by plain solves that keep independent items apart."""
