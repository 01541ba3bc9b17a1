"""Icons, example projects and help pages."""
