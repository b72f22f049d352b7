"""Offline pronunciation checker."""
