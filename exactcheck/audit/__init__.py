"""TRUSTED. Hands each certificate to its kernel, and collects the verdicts."""
