"""Verdicts, records and provenance: what a run says."""
