"""The figures that a plant is run by: orders, load, and how two plans compare."""
