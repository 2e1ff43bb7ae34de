"""A search through overlapping plans, in which chains of work bid for the machines' time until no overlap is left."""
