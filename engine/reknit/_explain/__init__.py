"""What cannot be placed: proving it, and saying why."""
