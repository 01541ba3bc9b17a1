"""What the recursions for one item share: its offers, its net demand, and plans made of runs of periods."""
