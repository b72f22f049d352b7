"""Recordings: decoding, finding the speech, and signal features."""
