class Refused(Exception):
    """A service declined to act. The message is translated, and meant for the user."""
