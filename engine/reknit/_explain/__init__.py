"""Violations, changes and reasons for parking, in a planner's words."""
