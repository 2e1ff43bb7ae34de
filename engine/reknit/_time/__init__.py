"""Clocks, weekly shifts and arithmetic around downtime, with no knowledge of schedules."""
