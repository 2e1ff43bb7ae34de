"""Making any algorithm's board feasible, with as little parked as can be."""
