"""The Lotwise window."""
