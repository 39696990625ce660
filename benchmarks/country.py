"""An invented installation of national size: its operators, links, projects and terrain."""

import random
from dataclasses import replace
from datetime import timedelta
from itertools import chain

from django.db import connection, transaction
from django.utils import timezone
from stdnum.br.cnpj import calc_check_digits

from accounts.models import Membership, Operator, User
from benchmarks.synthetic import GOIANIA, import_entries, nationwide, scattered, settle_database
from channels import register
from channels.design import Equipment, LinkDesign, RadioSystem
from channels.models import Claim, RuleSet
from channels.register.claims import stake
from channels.rules.declaration import Declaration
from channels.study import Context, find_channels
from projects.assessment import ProjectStudy
from projects.demo.catalogue import create_catalogue
from projects.models import Project
from projects.workflow import drafts, numbering, submission
from projects.workflow.states import IN_QUEUE, State
from projects.working_copy import ProjectDesign
from stations.choices import Service, System
from stations.models import Antenna, Link, Radio
from stations.terrain import write_generated_relief

LINKS, CROWDED_LINKS, PROJECTS, OPERATORS = 50_000, 9_000, 20_000, 20
REALLY_FILED = 10
COPIED_REVISIONS = 1_000_000  # their ids start beyond any that a run gives out
# In order of age. The queue holds a tenth of all.
STATE_SHARES = {
    State.REJECTED: 0.05,
    State.WITHDRAWN: 0.05,
    State.APPROVED: 0.7,
    State.CHANGES_REQUESTED: 0.02,
    State.SUBMITTED: 0.08,
    State.DRAFT: 0.1,
}
DECLARATION = Declaration(name="Projetista Fictícia", crea="0", art="ART-1", responsible=True)


def build() -> None:
    operators = [_operator(number) for number in range(1, OPERATORS + 1)]
    rng, today = random.Random(0), timezone.localdate()
    designs = [*scattered(CROWDED_LINKS), *nationwide(LINKS - CROWDED_LINKS)]
    rng.shuffle(designs)
    import_entries(
        register.Entry(
            Link(reference=f"B{n:06}", holder=each.name, operator=each, source=Link.Source.TABLE),
            designs[n],
            licence_ends_on=today + timedelta(days=rng.randrange(-30, 15 * 365)),
        )
        for n, each in enumerate(_by_market_share(operators, LINKS))
    )
    create_catalogue()
    filed = [_file(operators[0], hop) for hop in new_hops(REALLY_FILED, seed=3)]
    connection.close()  # Its plans for checking foreign keys were made for ten rows.
    _copy(filed, _by_market_share(operators, PROJECTS - REALLY_FILED))
    settle_database()


def build_terrain() -> None:
    write_generated_relief([(*GOIANIA, 750)], radius_km=500)


def new_hops(count: int, seed: int) -> list[LinkDesign]:
    """From the catalogue and with no channel yet. Every other one is in the crowded region."""
    dish, radio = Antenna.objects.get(model="P180"), Radio.objects.get(model="D68")
    equipment = Equipment(
        system=System.DIGITAL,
        radio_id=radio.pk,
        bandwidth_mhz=radio.bandwidth_mhz,
        capacity_mbps=radio.capacity_mbps,
        a_power_dbm=15,
        b_power_dbm=15,
    )
    places = zip(scattered(count // 2, seed=seed), nationwide(count // 2, seed=seed), strict=True)
    return [
        LinkDesign(
            a=replace(hop.a, antenna_id=dish.pk, gain_dbi=dish.gain_dbi),
            b=replace(hop.b, antenna_id=dish.pk, gain_dbi=dish.gain_dbi),
            systems=(RadioSystem(equipment=equipment),),
            service=Service.PUBLIC_CORRESPONDENCE,
        )
        for hop in chain.from_iterable(places)
    ]


def _operator(number: int) -> Operator:
    stem = f"FICTICIA{number:04}"
    operator = Operator.objects.create(
        name=f"Operadora Fictícia {number}",
        cnpj=stem + calc_check_digits(stem),
        verified_at=timezone.now(),
    )
    user = User.objects.create(email=f"signatory-{number}@example.com", name="Pessoa Fictícia")
    operator.memberships.create(user=user, role=Membership.Role.SIGNATORY)
    return operator


def _by_market_share(operators: list[Operator], count: int) -> list[Operator]:
    """The nth holds 1/n of what the first does, and the first 28 % of all."""
    weights = [1 / rank for rank in range(1, len(operators) + 1)]
    return random.Random(count).choices(operators, weights, k=count)


def _file(operator: Operator, hop: LinkDesign) -> Project:
    found = find_channels(hop, Context(rule_set=RuleSet.objects.default()))
    carriers = (found.proposals or found.nearest_misses)[0].chosen
    hop = hop.with_carriers(0, carriers)
    design, actor = (
        replace(ProjectDesign.of(hop), declaration=DECLARATION),
        operator.members().get(),
    )
    project = drafts.create(operator=operator, actor=actor, design=design)
    [link] = ProjectStudy(project).assess_all()
    reasons = {warning.key: "Justificado." for warning in link.assessment.warnings}
    design = design.with_link(replace(design.links[0], reasons=reasons))
    drafts.save(project=project, actor=actor, version=project.version, design=design)
    submission.submit(project=project, actor=actor, version=project.version)
    return project


def _copy(filed: list[Project], owners: list[Operator]) -> None:
    """Filing them all would take an hour. Those in the queue claim hops of their own."""
    order, now, author = list(STATE_SHARES), timezone.now(), filed[0].created_by
    states = random.Random(0).choices(order, list(STATE_SHARES.values()), k=len(owners))
    states.sort(key=order.index)
    places = range(numbering.next_queue_place(), PROJECTS + 1)
    copies = []
    for place, operator, state in zip(places, owners, states, strict=True):
        original, at = filed[place % len(filed)], now - timedelta(hours=PROJECTS - place)
        copy = Project(
            operator=operator,
            title=f"Morro {place} – Torre {place}",
            rule_set_id=original.rule_set_id,
            design_json=original.design_json,
            state=state,
            created_by=author,
            saved_by=author,
            updated_at=at,
        )
        if state != State.DRAFT:
            copy.protocol, copy.queue_place = f"{at.year}-{place:06}", place
            copy.revision_id, copy.submitted_at = COPIED_REVISIONS + place, at
            copy.triggers, copy.answer_by = original.triggers, now.date() + timedelta(days=50)
        copies.append(copy)
    _save_with_revisions(copies, len(filed))
    stake(
        [
            (_claim(each), hop)
            for each, hop in zip(copies, nationwide(len(copies), seed=4), strict=True)
            if each.state in IN_QUEUE
        ]
    )


@transaction.atomic
def _save_with_revisions(copies: list[Project], originals: int) -> None:
    Project.objects.bulk_create(copies, batch_size=2000)
    with connection.cursor() as cursor:
        cursor.execute(
            """
            INSERT INTO projects_revision (id, project_id, number, draft_version, rule_set_id,
                submitted_by_id, submitted_at, dossier_json)
            SELECT copy.revision_id, copy.id, 1, 1, copy.rule_set_id,
                copy.created_by_id, copy.submitted_at, original.dossier_json
            FROM projects_project copy
            JOIN projects_revision original ON original.id = 1 + copy.queue_place %% %s
            WHERE copy.revision_id > %s
            """,
            [originals, COPIED_REVISIONS],
        )


def _claim(project: Project) -> Claim:
    return Claim(
        kind=Claim.Kind.SUBMITTED,
        reference=f"{project.protocol}/1",
        holder=project.operator.name,
        operator=project.operator,
        queue_place=project.queue_place,
    )
