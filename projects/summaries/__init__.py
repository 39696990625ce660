"""A project's records put into words, for pages and documents."""
