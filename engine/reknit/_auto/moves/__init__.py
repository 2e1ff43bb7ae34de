"""The annealer's neighbourhoods, and the insertion rules that they share."""
