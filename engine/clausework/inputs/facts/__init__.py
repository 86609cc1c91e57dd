"""Joins tables into the columns that the evaluator runs on."""
