"""Compiled and parallel loops, and how a computation is stopped."""
