from stations.admin import catalogue, terrain

__all__ = ["catalogue", "terrain"]
