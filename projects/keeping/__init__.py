"""Keeping the register: links that change hands, imports undone, and an audit's waivers."""
