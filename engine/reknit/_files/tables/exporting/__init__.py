"""Schedules, changes and dispatch lists as CSV or xlsx."""
