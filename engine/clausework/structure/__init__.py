"""What follows from the geometry of a structure, whichever program it came from."""
