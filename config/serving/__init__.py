"""The processes of `visada serve`, and what keeps them running."""
