"""The three algorithms of Barták and Vlk (2015)."""
