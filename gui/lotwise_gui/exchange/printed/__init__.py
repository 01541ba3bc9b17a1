"""The report on paper, always in the light theme. Nothing here is a widget, so a thread may draw it."""
