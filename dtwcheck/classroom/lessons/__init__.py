"""Lessons, and the packs and word lists that they are imported from."""
