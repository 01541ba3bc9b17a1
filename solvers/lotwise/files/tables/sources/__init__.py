"""From a file or the clipboard to sheets of cells, as a spreadsheet would show them."""
