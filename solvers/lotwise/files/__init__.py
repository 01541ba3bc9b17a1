"""Project files, and the spreadsheets and reports that go in and out."""
