"""Who counts in a study: the register's terminals round a place, read once and held as columns."""

from channels.study.surroundings.counting import Origin, Surroundings, can_be_studied, reach_km

__all__ = ["Origin", "Surroundings", "can_be_studied", "reach_km"]
