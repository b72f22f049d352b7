"""The recipe that rebuilds the shipped models."""
