"""`reknit serve`."""
