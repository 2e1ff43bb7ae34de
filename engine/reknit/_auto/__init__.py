"""The default search: first answers, then simulated annealing and negotiation."""
