"""The constructive heuristics that give the search its first answers."""
