"""What a table should hold, and the headings by which its columns are known."""

from stations.tables.layout.column import Column, signature
from stations.tables.layout.table import Layout

__all__ = ["Column", "Layout", "signature"]
