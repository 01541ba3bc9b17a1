"""The few things that need a window of their own, and the texts that they show."""
