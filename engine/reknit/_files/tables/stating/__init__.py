"""A table as an export: only what it states, since a key that is left out keeps the schedule's value."""
