"""Finding a learner's error patterns across many takes."""
