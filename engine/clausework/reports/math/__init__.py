"""Prints formulas, as text or as typeset mathematics."""
