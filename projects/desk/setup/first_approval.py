from dataclasses import dataclass

from django.urls import reverse

from accounts.mail import absolute_url
from accounts.models import Operator
from projects.desk.queue import AWAITING_DECISION
from projects.models import Project, Review


@dataclass(frozen=True)
class FirstApproval:
    """How far an installation has come towards its first approval."""

    sign_up_url: str
    has_operator: bool
    has_verified_operator: bool
    to_verify: Operator | None
    to_decide: Project | None


def first_approval() -> FirstApproval | None:
    """None once a project has been approved."""
    if Review.objects.filter(decision=Review.Decision.APPROVED).exists():
        return None
    waiting = Project.objects.for_lists().filter(AWAITING_DECISION)
    return FirstApproval(
        sign_up_url=absolute_url(reverse("account_signup")),
        has_operator=Operator.objects.exists(),
        has_verified_operator=Operator.objects.exclude(verified_at=None).exists(),
        to_verify=Operator.objects.awaiting_verification().first(),
        to_decide=waiting.order_by("queue_place").first(),
    )
