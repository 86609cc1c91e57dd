"""Turns the tables that ETABS and SAP2000 export into members and their forces."""
