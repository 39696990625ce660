"""The decision, with the code that its public page verifies."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.models import Identity
from projects.documents import interference, parts
from projects.documents.blocks import Block, Document, Facts, Heading, Paragraph, Tone
from projects.documents.project import day, parties, reference
from projects.documents.verification import licensed_designs
from projects.models import Review
from projects.summaries.datasheet import ends_text


def decision(review: Review) -> Document:
    revision = review.revision
    issuer = Identity.objects.at(review.decided_at)
    tones: dict[str, Tone] = {Review.Decision.APPROVED: "good", Review.Decision.REJECTED: "bad"}
    return Document(
        title=_("Decision"),
        subject=revision.dossier.title,
        reference=reference(revision),
        dated=review.decided_at,
        issuer=issuer,
        blocks=[
            Paragraph(review.get_decision_display(), tones.get(review.decision, "warn")),
            Facts(
                [
                    (_("Decided on"), day(review.decided_at)),
                    (_("Reviewer"), review.reviewer_name),
                    (_("Answer by"), day(review.answer_by) if review.answer_by else ""),
                ]
            ),
            *parties(revision),
            parts.seal(review.code),
            *parts.quoted(_("Reason"), review.reason),
            *parts.waiver(review.waiver, review.waived),
            *parts.quoted(_("Why decide before the neighbours answer"), review.early_reason),
            *_grants(review),
            *parts.appeal(issuer),
        ],
    )


def _grants(review: Review) -> Iterator[Block]:
    """A section for each link that the decision licensed."""
    if review.grants:
        yield Heading(_("Licensed links"))
    for grant, design in licensed_designs(review):
        yield Heading(f"{grant.reference} · {ends_text(design)}", 2)
        yield parts.stations(design)
        yield Paragraph(_("Licensed until %(day)s.") % {"day": day(grant.licence_ends_on)})
        verdict = grant.assessment.verdict
        if verdict:
            yield Facts([(_("Study at the decision"), interference.outcome(verdict))], columns=1)
