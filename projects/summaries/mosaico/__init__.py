"""A sheet for each station, with the values that ANATEL's Mosaico records of it."""

from projects.summaries.mosaico.sheets import StationSheet, sheets_as_assessed, sheets_today

__all__ = ["StationSheet", "sheets_as_assessed", "sheets_today"]
