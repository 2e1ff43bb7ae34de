"""Spreadsheets, as CSV or xlsx, in and out."""
