"""Applying an event to a schedule: a pure function, the same for every algorithm."""
