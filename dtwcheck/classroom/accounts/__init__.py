"""Teachers, classes and learners, and how they sign in."""
