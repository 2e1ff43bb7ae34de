"""A seeded soak: events flow while faults are injected, and the books must balance."""
