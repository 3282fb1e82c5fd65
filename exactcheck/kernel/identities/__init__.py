"""Polynomial identities and signs, for all values of their variables."""
