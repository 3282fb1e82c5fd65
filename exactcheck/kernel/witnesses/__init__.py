"""Witnesses: small examples, each of which shows one finding about the paper. See docs/witnesses.md."""
