"""Results for a terminal, and as JSON and CSV."""
