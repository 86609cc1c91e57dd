"""Replays governing rows to learn what they rest on."""
