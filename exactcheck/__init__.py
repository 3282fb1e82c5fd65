"""Referees arXiv:2606.03849 in exact and ball arithmetic. The public API is `exactcheck.api`."""

__version__ = "0.4.0"
