"""What is asked of OR-Tools CP-SAT. It is imported only then."""
