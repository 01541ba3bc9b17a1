"""Runs methods on independent groups of items, audits what they find, and keeps the best."""

WORKER_FLAG = "--worker"
"""What a bundled application is started with to become a worker. It is here so that reading it loads nothing."""
