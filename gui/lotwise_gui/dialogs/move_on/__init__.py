"""The dialog that moves a plan on: what arrived, and what was counted."""
