"""The disk image's window. dmgbuild runs this file, and supplies `defines`."""

given: dict[str, str] = globals()["defines"]

files = [given["application"]]
symlinks = {"Applications": "/Applications"}
icon = given["icon"]
format = "ULFO"
background = "builtin-arrow"
window_rect = ((200, 200), (640, 280))
icon_size = 128
icon_locations = {"Lotwise.app": (140, 120), "Applications": (500, 120)}
