"""Finds rule packs and their translations, and lays each pack over those that it amends."""
