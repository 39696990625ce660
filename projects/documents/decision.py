"""The decision, with the code that its public page verifies."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.models import Identity
from projects.documents import interference, parts
from projects.documents.blocks import Block, Document, Facts, Heading, Paragraph, Tone
from projects.documents.project import day, parties, reference
from projects.documents.verification import licensed_designs
from projects.models import Review
from projects.summaries.datasheet import channels_text, ends_text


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
            *_freed_channels(review),
            *_objections(review),
            *parts.waiver(review.waiver, review.waived),
            *parts.quoted(_("Why decide before the neighbours answer"), review.early_reason),
            *_grants(review, names_channels=issuer is not None),
            *parts.appeal(issuer),
        ],
    )


def _freed_channels(review: Review) -> Iterator[Block]:
    if review.frees_channels:
        yield Paragraph(
            _(
                "The project holds no channel meanwhile, and goes to the back of the queue when "
                "it is submitted again."
            )
        )


def _objections(review: Review) -> Iterator[Block]:
    for objection in review.objections:
        heading = _("Objection of %(neighbour)s") % {"neighbour": objection.neighbour}
        yield from parts.quoted(f"{heading} · {day(objection.made_on)}", objection.comment)


def _grants(review: Review, *, names_channels: bool) -> Iterator[Block]:
    """A section for each link that the decision licensed.

    Decisions from before the authority had a name gave only frequencies, and must keep their text.
    """
    if review.grants:
        yield Heading(_("Licensed links"))
    for grant, design in licensed_designs(review):
        yield Heading(f"{grant.reference} · {ends_text(design)}", 2)
        if names_channels:
            yield Paragraph(channels_text(design, review.revision.rule_set))
        yield parts.stations(design)
        yield Paragraph(_("Licensed until %(day)s.") % {"day": day(grant.licence_ends_on)})
        verdict = grant.assessment.verdict
        if verdict:
            yield Facts([(_("Study at the decision"), interference.outcome(verdict))], columns=1)
