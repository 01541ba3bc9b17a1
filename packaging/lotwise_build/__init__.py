"""The steps of packaging/build.py, a module for each system."""
