"""A situation as flat arrays, in which activities, resources and orders are indexes."""
