"""What an installation is told by its environment, checked before anything starts."""
