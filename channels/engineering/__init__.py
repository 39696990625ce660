"""Engineering one hop: its budget, its clearance, and ways out of a blocked channel."""
