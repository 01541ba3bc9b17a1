"""The forms of the right column, in which every field of the model has an editor."""
