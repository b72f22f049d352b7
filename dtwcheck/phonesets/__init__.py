"""Reduced sound sets (Wang and others, 2015), and recognising which answer a learner meant."""
