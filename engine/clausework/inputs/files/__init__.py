"""Reads text, CSV files, workbooks and data frames into sheets of cells."""
