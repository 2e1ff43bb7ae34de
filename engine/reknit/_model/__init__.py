"""The pydantic models at the edge of the engine."""
