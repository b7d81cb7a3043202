"""The plots as plain data: the look of each mark once, and its points in every frame."""
