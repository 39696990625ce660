"""ANATEL's national file and its Mosaico exports. Neither says which stations form a link."""
