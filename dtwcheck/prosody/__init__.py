"""Stress, tone, length and intonation. `judging.add_prosody` is the way in."""
