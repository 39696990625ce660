"""The register of licensed links: reading, writing, searching and exporting it."""

from channels.register.reading import BATCH_LINKS, design_of, with_designs
from channels.register.writing import Entry, hand_over, remove, remove_all, write

__all__ = [
    "BATCH_LINKS",
    "Entry",
    "design_of",
    "hand_over",
    "remove",
    "remove_all",
    "with_designs",
    "write",
]
