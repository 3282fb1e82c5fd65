"""Enumerations. Their verdict depends on this folder and on the modules directly above it."""
