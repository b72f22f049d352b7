"""Exercises, and the attempts that learners make at them."""
