"""The documents: schedules, events, options and outcomes, as pydantic models."""
