"""Changes the rules one written place at a time, to learn which changes their examples notice."""
