"""What follows from a scenario without stepping through time."""
