"""Knowing a table's columns by their headers."""
