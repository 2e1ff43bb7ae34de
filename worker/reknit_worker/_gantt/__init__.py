"""The Gantt page: its data, and its one self-contained file."""
