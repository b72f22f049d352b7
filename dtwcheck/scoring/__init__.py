"""From evidence to scores, colours and advice."""
