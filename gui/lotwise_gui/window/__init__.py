"""The parts of the main window: the start page, the desk with its tabs, the tool bar and the menus' commands."""
