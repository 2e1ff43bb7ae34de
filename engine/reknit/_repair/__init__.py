"""The algorithms, as short outer loops over the kernel."""
