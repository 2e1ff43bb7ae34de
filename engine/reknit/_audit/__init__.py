"""What would happen if each resource failed, found out before any does."""
