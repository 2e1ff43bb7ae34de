"""Posing a plan from scratch, for the same search that makes repairs."""
