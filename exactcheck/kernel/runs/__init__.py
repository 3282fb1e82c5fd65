"""A single run that fails. It uses the step in `enumerations`."""
