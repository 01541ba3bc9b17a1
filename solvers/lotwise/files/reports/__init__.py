"""A plan for others to read: the order list, a workbook, and the contents of the printed report."""
