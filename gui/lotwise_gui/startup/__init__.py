"""What comes before the first window: the checks that one can open, and the QApplication."""
