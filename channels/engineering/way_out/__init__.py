"""The smallest changes that free a blocked channel while the link still meets its availability."""

from channels.engineering.way_out.ways import WayOut, ways_out

__all__ = ["WayOut", "ways_out"]
