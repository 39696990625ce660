"""The review desk: Django's admin, as reviewers and the authority use it."""
