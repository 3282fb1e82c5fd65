"""A market's first and second best."""
