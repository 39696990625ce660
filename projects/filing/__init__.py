"""The pages on which an operator studies a hop and prepares a project."""
