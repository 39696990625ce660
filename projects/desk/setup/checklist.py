"""What an installation needs. Each line reads the installation as it is, so none goes stale."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts.access import require_authority
from accounts.authority import mail_check
from accounts.models import Identity, SetupMark, StaffInvitation, User
from channels.models import RuleSet
from stations.models import Antenna, FetchedTile, LinkVersion, Radio, TerrainSheet
from stations.terrain.current import current_terrain
from stations.terrain.source import current_source


def _does_not_apply() -> str:
    return _("It does not apply")


@dataclass(kw_only=True)
class SetupStep:
    key: str
    title: str
    why: str
    today: str  # how things stand
    pages: Sequence[tuple[str, str]]  # label, address
    is_done: bool
    mark_label: str = field(default_factory=_does_not_apply)  # empty if it cannot be marked
    is_marked: bool = False
    warning: str = ""  # what is amiss, even if the line is done

    @property
    def is_settled(self) -> bool:
        return self.is_done or self.is_marked


class SetupChecklist:
    def __init__(self) -> None:
        marked = set(SetupMark.objects.values_list("step", flat=True))
        self.steps = [
            _identity(),
            _mail(),
            _register(),
            _terrain(),
            _catalogue(),
            _rule_sets(is_confirmed="rule-sets" in marked),
            _colleagues(),
        ]
        for step in self.steps:
            step.is_marked = step.key in marked

    @property
    def settled(self) -> int:
        return sum(step.is_settled for step in self.steps)

    @property
    def is_finished(self) -> bool:
        return self.settled == len(self.steps)


def set_mark(*, step: SetupStep, is_marked: bool, by: User) -> None:
    require_authority(by)
    if is_marked and step.mark_label:
        SetupMark.objects.get_or_create(step=step.key, defaults={"marked_by": by})
    else:
        SetupMark.objects.filter(step=step.key).delete()


def _identity() -> SetupStep:
    identity = Identity.objects.current()
    return SetupStep(
        key="identity",
        title=_("The authority's identity"),
        why=_("A decision must say who made it and how to appeal. It cannot be added afterwards."),
        today=identity.name if identity else "",
        pages=[(_("Give the name, logo and contact"), reverse("admin:setup_identity"))],
        is_done=identity is not None,
        mark_label="",
    )


def _mail() -> SetupStep:
    has_passed = mail_check.has_passed()
    if has_passed:
        today = _("The mail server accepted a test message.")
    elif settings.VISADA_SENDS_MAIL:
        today = _("No test message has been sent successfully.")
    else:
        today = _("No mail server is set.")
    return SetupStep(
        key="mail",
        title=_("Sending mail"),
        why=_("Without it nobody can confirm an account, and no neighbour hears of a project."),
        today=today,
        pages=[(_("Test the mail"), reverse("admin:setup_mail"))],
        is_done=has_passed,
    )


def _register() -> SetupStep:
    count = LinkVersion.objects.current().count()
    today = ngettext("It holds %(count)d link.", "It holds %(count)d links.", count)
    return SetupStep(
        key="register",
        title=_("Register of links"),
        why=_("A link that is not in the register is not protected: its channel shows as free."),
        today=today % {"count": count} if count else "",
        pages=[(_("Import the licensed links"), reverse("admin:channels_registerimport_add"))],
        is_done=count > 0,
    )


def _terrain() -> SetupStep:
    held = current_terrain().sources
    today = ""
    if current_source().is_on:
        today = _("A source is turned on. Its page shows what is still to be fetched.")
    elif held or TerrainSheet.objects.exists():
        today = _("There are terrain files. Its page shows what they cover.")
    failed = FetchedTile.objects.unsuccessful().exclude(name__in=list(held)).count()
    warning = ngettext(
        "%(count)d tile could not be fetched.", "%(count)d tiles could not be fetched.", failed
    )
    return SetupStep(
        key="terrain",
        title=_("Terrain"),
        why=_("Without it line of sight is not checked, and free channels may show as blocked."),
        today=today,
        pages=[(_("Fetch or upload terrain"), reverse("admin:stations_terraintile_changelist"))],
        is_done=bool(today) and not failed,
        warning=warning % {"count": failed} if failed else "",
    )


def _catalogue() -> SetupStep:
    counts = {
        "antennas": Antenna.objects.accepted().count(),
        "radios": Radio.objects.accepted().count(),
    }
    today = _("Antennas: %(antennas)d. Radios: %(radios)d.") % counts
    return SetupStep(
        key="catalogue",
        title=_("Catalogue"),
        why=_("A project names its antennas and radios. Operators must propose any that it lacks."),
        today=today if any(counts.values()) else "",
        pages=[
            (_("Add antennas"), reverse("admin:stations_antenna_changelist")),
            (_("Add radios"), reverse("admin:stations_radio_changelist")),
        ],
        is_done=all(counts.values()),
    )


def _rule_sets(*, is_confirmed: bool) -> SetupStep:
    names = {
        "open": "; ".join(str(rule_set) for rule_set in RuleSet.objects.open()),
        "default": RuleSet.objects.default(),
    }
    return SetupStep(
        key="rule-sets",
        title=_("Open rule sets"),
        why=_("Operators may file under any open one. Close those that you do not apply."),
        today=_("Open: %(open)s. The default is %(default)s.") % names,
        pages=[(_("Open or close rule sets"), reverse("admin:channels_ruleset_changelist"))],
        is_done=is_confirmed,
        mark_label=_("These are the right ones"),
    )


def _colleagues() -> SetupStep:
    counts = {
        "staff": User.objects.reviewers().count(),
        "invited": StaffInvitation.objects.open().count(),
    }
    return SetupStep(
        key="colleagues",
        title=_("Colleagues"),
        why=_(
            "Reviewers share the queue. A second authority can let you in if you are locked out."
        ),
        today=_("On the staff: %(staff)d. Invited: %(invited)d.") % counts,
        pages=[(_("Invite a colleague"), reverse("admin:setup_colleagues"))],
        is_done=counts["staff"] + counts["invited"] > 1,
    )
