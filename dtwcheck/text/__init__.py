"""Text to words, sounds and the letters that spell them."""
