"""An event's effect on a schedule: a pure function, the same for every algorithm."""
