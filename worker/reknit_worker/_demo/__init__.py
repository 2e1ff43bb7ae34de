"""A sample plant, and the whole service on an embedded server."""
