"""A table's rows as values, with everything that is wrong in them gathered in one pass."""

from stations.tables.reading.rows import Row
from stations.tables.reading.values import Reading, read_table

__all__ = ["Reading", "Row", "read_table"]
