from channels.models.claims import Claim, Terminal
from channels.models.register import Assignment, RegisterEvent

__all__ = ["Assignment", "Claim", "RegisterEvent", "Terminal"]
