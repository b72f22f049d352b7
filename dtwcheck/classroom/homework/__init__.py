"""Homework: setting it, marking it, listening to it and handing in its grades."""
