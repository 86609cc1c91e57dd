"""The calculation report of a run."""
