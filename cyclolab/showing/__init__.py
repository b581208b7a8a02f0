"""Plots, and numbers that print all of their digits."""
