"""A schedule's places, written into the table that a planner already has."""
