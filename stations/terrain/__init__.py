"""The ground under a link: terrain and its fetching, the climate and Brazil's outline."""

from stations.terrain.current import PATH_MODEL_LABELS, current_terrain, write_generated_relief

__all__ = ["PATH_MODEL_LABELS", "current_terrain", "write_generated_relief"]
