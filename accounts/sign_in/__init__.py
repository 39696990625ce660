"""Signing up and in: what Visada adds to allauth."""
