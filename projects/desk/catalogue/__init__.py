"""The desk's lists of antennas and radios."""

from projects.desk.catalogue import lists

__all__ = ["lists"]
