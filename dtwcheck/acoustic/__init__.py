"""The phonetic network and the phone HMMs that run on its output."""
