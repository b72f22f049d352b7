"""What many takes show that one cannot."""
