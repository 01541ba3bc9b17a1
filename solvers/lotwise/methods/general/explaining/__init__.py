"""Why no plan exists, and the smallest change that would help."""
