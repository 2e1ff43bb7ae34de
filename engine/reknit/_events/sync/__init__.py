"""Merging an export into a schedule, against the export before."""
