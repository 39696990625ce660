"""Keeps what an import said of a link only for as long as it is true of the draft.

A class or a front-to-back ratio frees channels. In a filing it comes from the catalogue, or from
the licence of an antenna that stays, and never from the applicant.
"""

from dataclasses import replace

from channels.design import End, LinkDesign
from stations.choices import Side


def with_true_particulars(design: LinkDesign, licensed: LinkDesign | None) -> LinkDesign:
    """Give each end those of its licence that still hold, and no others."""
    licensed = licensed or LinkDesign()
    same_radios = _radio_ids(design) == _radio_ids(licensed)
    for side in Side:
        end, was = design.end(side), licensed.end(side)
        same_antenna = (end.antenna_id, end.gain_dbi) == (was.antenna_id, was.gain_dbi)
        antenna = was if same_antenna else End()
        site = was if end.position == was.position else End()
        end = replace(
            end,
            antenna_class=antenna.antenna_class,
            front_to_back_db=antenna.front_to_back_db,
            antenna_homologation=antenna.antenna_homologation,
            municipality=site.municipality,
            municipality_code=site.municipality_code,
            radio_homologation=was.radio_homologation if same_radios else None,
        )
        design = design.with_end(side, end)
    return design


def _radio_ids(design: LinkDesign) -> set[int | None]:
    return {system.equipment.radio_id for system in design.systems}
