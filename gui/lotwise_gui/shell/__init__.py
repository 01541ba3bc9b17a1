"""The services that a pane may be handed: actions, banners, the status line and the file commands."""
