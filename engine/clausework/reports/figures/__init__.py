"""Drawings and diagrams of a subject."""
