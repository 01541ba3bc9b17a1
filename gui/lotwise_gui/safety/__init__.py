"""So that no work is lost: autosave and recovery, a watch on the file, and a net under unexpected errors."""
