"""Plans from scratch, which end as soon as can be."""
