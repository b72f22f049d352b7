"""Results for the eye: in a terminal, as a picture and for Praat."""
