"""Solving any model: its rates as a tape, and the methods that step through time."""
