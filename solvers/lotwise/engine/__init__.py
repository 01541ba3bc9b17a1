"""Runs methods on independent groups of items, audits what they find, and keeps the best."""
