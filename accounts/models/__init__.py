from accounts.models.authority import Identity, PrivacyNotice, SetupMark, StaffInvitation
from accounts.models.jobs import Job
from accounts.models.mail import OutgoingMail
from accounts.models.operators import FistelNumber, Invitation, Membership, Operator
from accounts.models.suspensions import Suspension
from accounts.models.tokens import ApiToken
from accounts.models.users import User

__all__ = [
    "ApiToken",
    "FistelNumber",
    "Identity",
    "Invitation",
    "Job",
    "Membership",
    "Operator",
    "OutgoingMail",
    "PrivacyNotice",
    "SetupMark",
    "StaffInvitation",
    "Suspension",
    "User",
]
