from stations.pictures.pattern import pattern_svg
from stations.pictures.profile import PathSketch, profile_svg, profile_url, sketch_path

__all__ = ["PathSketch", "pattern_svg", "profile_svg", "profile_url", "sketch_path"]
