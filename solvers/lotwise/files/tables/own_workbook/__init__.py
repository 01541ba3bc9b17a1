"""Reads a workbook that Lotwise exported back into a whole scenario."""
