"""Lessons, classes and learners' progress."""
