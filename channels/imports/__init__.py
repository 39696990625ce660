"""Bringing files into the register."""
