"""The authority as an institution: its identity, its privacy notice and its staff's invitations."""
