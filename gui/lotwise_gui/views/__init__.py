"""The tabs in the middle of the window, each of which shows the plan in one way."""
