"""Planners' own tables as scenarios. The steps: source, sheet, headings, layout, reading, scenarios."""
