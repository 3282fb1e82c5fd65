"""A market's first and second best, and the witnesses of findings about markets."""
