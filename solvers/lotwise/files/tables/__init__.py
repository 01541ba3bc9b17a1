"""Planners' own tables as scenarios: source -> sheet -> layout -> reading -> scenario."""
