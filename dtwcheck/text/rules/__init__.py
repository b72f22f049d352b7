"""A module for each language that eSpeak NG alone would misread."""
