"""Enumerations. Their verdict depends on this folder and on the modules directly above it.

Read algorithm.py first, beside the paper. Then sequences.py says which cases there are, spelling.py how a case is
written, walk.py how one case reuses the work of others, and enumeration.py what is claimed and how it is checked.
"""
