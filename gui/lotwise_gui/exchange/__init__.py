"""Tables in and reports out: the window's side of importing, exporting and printing."""
