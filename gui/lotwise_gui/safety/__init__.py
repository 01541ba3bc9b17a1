"""Guards against lost work: autosave and recovery, a watch on the file, and a log of unexpected errors."""
