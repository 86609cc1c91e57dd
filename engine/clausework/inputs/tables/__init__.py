"""Reads headers, numerals and values, and brings every input to a Table."""
