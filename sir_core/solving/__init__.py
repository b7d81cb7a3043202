"""A scenario through time: its solution, and the numbers that are read from it."""
