"""Spelling a value as another cell spells its own. The reader checks each result."""
