from stations.terrain.fetching import fetch_tiles, sweep_tiles

__all__ = ["fetch_tiles", "sweep_tiles"]
