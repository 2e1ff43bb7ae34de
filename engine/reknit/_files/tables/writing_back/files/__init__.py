"""Changing some cells of a CSV or xlsx file, and nothing else."""
