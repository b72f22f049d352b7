"""Comparing a take with a reference recording."""
