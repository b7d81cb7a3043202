"""Fitting the closed model to counts."""
