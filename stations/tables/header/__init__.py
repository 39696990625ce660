"""Finds the table in a file: its sheet, its header row and what each of its columns holds."""

from stations.tables.header.finding import open_table
from stations.tables.header.table import Table

__all__ = ["Table", "open_table"]
