"""Recordings that ship with dtwcheck."""
