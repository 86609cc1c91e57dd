"""Compiles resolved rules into a typed graph for each kind of subject."""
