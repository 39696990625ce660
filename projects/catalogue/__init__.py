"""Writing the catalogue. It is in this layer because projects are among the users of a model."""
