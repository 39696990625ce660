"""Headers of two rows: units or pieces under the headings, or groups such as "Site A" above."""

from collections.abc import Sequence
from itertools import zip_longest

from stations.spelling import fold
from stations.tables.cells import Choice, Text, text_of
from stations.tables.layout import Layout, signature
from stations.tables.layout.vocabulary import part_named
from stations.tables.sheets import Cell


def texts_of(cells: Sequence[Cell]) -> list[str]:
    return [" ".join(text_of(cell).split()) for cell in cells]


def with_groups(layout: Layout, groups: list[str], headings: list[str]) -> list[str]:
    """Each heading joined to the group above it, where the two together name a column."""
    joined = []
    group = ""
    for above, heading in zip_longest(groups, headings, fillvalue=""):
        group = above or group  # a merged cell has its text in its first column only
        if heading and heading != above and layout.column_headed(f"{heading} {group}"):
            joined.append(f"{heading} {group}".strip())
        else:
            joined.append(heading or above)
    return joined


def with_units(layout: Layout, headings: list[str], below: list[str]) -> list[str] | None:
    """Each heading joined to the unit under it, or None if that row holds anything else."""
    joined = []
    names_a_unit = False
    for heading, unit in zip_longest(headings, below, fillvalue=""):
        column = layout.column_headed(heading)
        if any(letter.isdigit() for letter in unit) and unit != heading:
            return None
        if unit in ("", heading) or (column and _adds_nothing(heading, unit)):
            joined.append(heading)
            names_a_unit = names_a_unit or unit not in ("", heading)
            continue
        both = f"{heading} {unit}".strip()
        if column and (isinstance(column.kind, Text | Choice) or not layout.column_headed(both)):
            return None
        names_a_unit = names_a_unit or bool(column) or (not heading and bool(part_named(unit)))
        joined.append(both)
    return joined if names_a_unit else None


def _adds_nothing(heading: str, unit: str) -> bool:
    """True of "°", "graus" and "-", and of a unit that the heading already has."""
    if part_named(unit) and not fold(unit) and "°" not in unit and "º" not in unit:
        return False  # the mark for minutes or seconds
    return not signature(unit) or f" {fold(unit)} " in f" {fold(heading)} "
