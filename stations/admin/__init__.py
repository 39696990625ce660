from stations.admin import terrain

__all__ = ["terrain"]
