"""What the recursions for one item share: its possible orders, its cost curves, netting, and plans made of runs."""
