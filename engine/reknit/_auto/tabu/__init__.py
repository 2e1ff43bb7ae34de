"""Tabu search on the longest path, for the shortest plan of a shop."""
