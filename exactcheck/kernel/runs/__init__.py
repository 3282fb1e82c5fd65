"""Single runs: one that fails, and the witnesses of findings. They use the step in `enumerations`."""
