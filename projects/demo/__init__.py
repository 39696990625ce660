"""The demo's fictional data. `stories.create_stories` makes all of it."""
