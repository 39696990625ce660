"""Projects and reservations in every state, each brought there by the real services."""

from dataclasses import replace
from datetime import timedelta

from django.utils import timezone
from stdnum.br.cnpj import calc_check_digits

from accounts.demo import Cast
from accounts.models import Operator, User
from accounts.operators import register_operator
from channels import register
from channels.design import LinkDesign
from channels.engineering.budget import with_least_power
from channels.models import Reservation, RuleSet
from channels.models.rule_sets import TODAYS_RASTER
from channels.plans.rule_sets import open_to_filings
from channels.rules.assessment import assess_draft
from channels.rules.declaration import Declaration
from channels.study import Context, find_channels
from projects import correspondence, licences, reservations
from projects.assessment import ProjectStudy
from projects.demo import network
from projects.demo.catalogue import create_catalogue
from projects.demo.earth_stations import create_earth_stations
from projects.demo.network import City, Planner
from projects.models import Notice, Project
from projects.workflow import annulment, decisions, drafts, notices, requests, submission
from projects.working_copy import ProjectDesign
from stations.models import LinkVersion, Radio

DECLARATION = Declaration(name="Projetista Demo", crea="0000000000", art="DEMO", responsible=True)
DESIGNERS_REASON = "Exemplo de justificativa: a alternativa exigiria uma nova torre."
EARLY_REASON = "Exemplo de motivo para decidir antes do prazo dos vizinhos."


def create_stories(cast: Cast) -> None:
    open_to_filings(rule_set=RuleSet.objects.get(slug=TODAYS_RASTER), actor=cast.authority)
    planner = Planner(create_catalogue())
    network.create_register(planner, cast)
    stories = Stories(cast, planner)
    stories.closed_projects()
    stories.open_projects()
    stories.disputes()
    stories.licensed_links()
    stories.reserved_channels()
    stories.newcomer()
    stories.drafts_in_progress()
    create_earth_stations(cast)


class Stories:
    def __init__(self, cast: Cast, planner: Planner) -> None:
        self.cast, self.planner = cast, planner
        self.signatories = {cast.operator: cast.signatory, cast.rival: cast.rival_signatory}
        self.context = Context(rule_set=RuleSet.objects.default())

    def closed_projects(self) -> None:
        cast = self.cast
        self._approved("Anel metropolitano de Curitiba", network.CURITIBA)

        mistaken = self._approved("Acesso ao porto de Manaus", network.MANAUS)
        annulment.annul(
            project=mistaken, actor=cast.authority, reason="A ART era de outro projeto."
        )

        rejected = self._submitted("Enlace provisório no Recife", self._free(network.RECIFE))
        decisions.reject(
            revision=rejected.revisions.get(),
            actor=cast.reviewer,
            reason="Repete um pedido anterior.",
        )

        withdrawn = self._submitted("Rota alternativa no Guaíba", self._free(network.PORTO_ALEGRE))
        submission.withdraw(project=withdrawn, actor=cast.signatory, reason="Optamos por fibra.")

        forgotten = self._sent_back("Acesso ao distrito industrial", network.MANAUS)
        yesterday = timezone.localdate() - timedelta(days=1)
        Project.objects.filter(pk=forgotten.pk).update(answer_by=yesterday)
        submission.lapse_unanswered()

    def open_projects(self) -> None:
        self._sent_back("Interligação de Belo Horizonte", network.BELO_HORIZONTE)

        analog = self._free(network.BRASILIA, self.planner.models.analog, carriers=3)
        taken = self._submitted("Tronco telefônico de Brasília", analog)
        decisions.take(project=taken, actor=self.cast.reviewer)
        question = "As três portadoras entram em operação juntas?"
        correspondence.write(project=taken, actor=self.cast.reviewer, text=question)
        correspondence.write(project=taken, actor=self.cast.drafter, text="Sim, no mesmo mês.")

        self._submitted("Travessia da Baixada", self._free(network.RIO))

    def disputes(self) -> None:
        """Each of the two operators asks for a channel that would hurt the other."""
        ours, rival = self.cast.operator, self.cast.rival
        self._submitted("Expansão na zona norte", self._hurting(ours), rival)
        disputed = self._submitted("Reforço da zona sul", self._hurting(rival))
        notices.answer(
            notice=disputed.notices.get(operator=rival),
            actor=self.cast.rival_signatory,
            answer=Notice.Answer.OBJECTION,
            comment="Este receptor já opera no limite. Pedimos outro canal.",
        )

    def licensed_links(self) -> None:
        """A renewal, a reviewer's request for a project, and a change that raises an antenna."""
        cast = self.cast
        versions = LinkVersion.objects.current().filter(link__operator=cast.operator)
        ending, raised, questioned = versions.with_design().order_by("licence_ends_on")[:3]
        licences.request_renewal(link=ending.link, actor=cast.signatory)
        requests.request_project(
            operator=cast.operator,
            actor=cast.reviewer,
            link=questioned.link,
            reason="A vistoria encontrou uma antena diferente da licenciada.",
            deadline=timezone.localdate() + timedelta(days=45),
        )
        project = drafts.start_change(link=raised.link, actor=cast.signatory)
        end = register.design_of(raised).a
        higher_end = replace(end, height_m=(end.height_m or 0) + 5)
        link = project.design.links[0]
        changed_link = replace(link, design=replace(link.design, a=higher_end))
        self._save(project, project.design.with_link(changed_link))
        self._submit(project)

    def reserved_channels(self) -> None:
        granted = self._reservation(network.CURITIBA)
        forwarded = self._reservation(network.RECIFE)
        self._reservation(network.PORTO_ALEGRE)  # which stays requested
        for reservation in (granted, forwarded):
            reservations.forward(reservation=reservation, actor=self.cast.reviewer)
        reservations.grant(reservation=granted, actor=self.cast.authority)

    def newcomer(self) -> None:
        """An operator that waits to be verified."""
        founder = User.objects.create(email="novato@example.com", name="Novato Demo")
        cnpj = "NOVATA000001" + calc_check_digits("NOVATA000001")
        register_operator(name="Novata Provedora Fictícia", cnpj=cnpj, by=founder)

    def drafts_in_progress(self) -> None:
        crowded = self.planner.hop(network.SAO_PAULO, self.planner.models.analog)
        self._draft("Novo lance em São Paulo", crowded, self.cast.operator)
        # The first page starts with an operator's last radio, so these come last.
        for operator, city in [
            (self.cast.operator, network.CURITIBA),
            (self.cast.rival, network.BELO_HORIZONTE),
        ]:
            drafts.create(
                operator=operator,
                actor=self.signatories[operator],
                title=f"Alta capacidade em {city.name}",
                rule_set=RuleSet.objects.get(slug=TODAYS_RASTER),
                design=ProjectDesign.of(self.planner.hop(city, self.planner.models.modern)),
            )

    def _free(self, city: City, radio: Radio | None = None, carriers: int = 1) -> LinkDesign:
        """A new hop on free channels, at its least power."""
        while True:
            design = self.planner.hop(city, radio or self.planner.models.digital)
            proposals = find_channels(design, self.context, carriers=carriers).proposals
            if proposals:
                return self._at_least_power(design.with_carriers(0, proposals[0].chosen))

    def _at_least_power(self, design: LinkDesign) -> LinkDesign:
        today = timezone.localdate()
        budget = assess_draft(design, rule_set=self.context.rule_set, day=today).budget
        return with_least_power(design, budget) if budget else design

    def _hurting(self, neighbour: Operator) -> LinkDesign:
        """A new hop on a blocked channel, whose worst case is at a receiver of this neighbour."""
        while True:
            design = self.planner.hop(network.SAO_PAULO, self.planner.models.digital)
            for candidate in find_channels(design, self.context).candidates:
                if candidate.free:
                    continue
                worst = candidate.cases[0]
                if worst.receiver.party.operator_id == neighbour.pk:
                    return design.with_carriers(0, [candidate.carrier])

    def _reservation(self, city: City) -> Reservation:
        return reservations.request(
            operator=self.cast.operator,
            actor=self.cast.signatory,
            design=self._free(city),
            purpose=f"Expansão prevista em {city.name}.",
        )

    def _draft(self, title: str, design: LinkDesign, operator: Operator) -> Project:
        actor = self.signatories[operator]
        return drafts.create(
            operator=operator, actor=actor, title=title, design=ProjectDesign.of(design)
        )

    def _save(self, project: Project, design: ProjectDesign) -> None:
        actor = self.signatories[project.operator]
        drafts.save(project=project, actor=actor, version=project.version, design=design)

    def _submit(self, project: Project) -> None:
        """Give a reason for each warning, fill in the declaration, and submit."""
        link = project.design.links[0]
        warnings = ProjectStudy(project).assess(link).assessment.warnings
        link = replace(link, reasons={warning.key: DESIGNERS_REASON for warning in warnings})
        self._save(project, replace(project.design.with_link(link), declaration=DECLARATION))
        actor = self.signatories[project.operator]
        submission.submit(project=project, actor=actor, version=project.version)

    def _submitted(
        self, title: str, design: LinkDesign, operator: Operator | None = None
    ) -> Project:
        project = self._draft(title, design, operator or self.cast.operator)
        self._submit(project)
        return project

    def _approved(self, title: str, city: City) -> Project:
        project = self._submitted(title, self._free(city))
        early_reason = EARLY_REASON if project.notices.awaited() else ""
        decisions.approve(
            revision=project.revisions.get(),
            actor=self.cast.reviewer,
            reason="O canal está livre e o projeto atende à norma.",
            early_reason=early_reason,
        )
        project.refresh_from_db()
        return project

    def _sent_back(self, title: str, city: City) -> Project:
        project = self._submitted(title, self._free(city))
        reason = "Anexe a ART e a folha de dados das antenas."
        decisions.request_changes(
            revision=project.revisions.get(), actor=self.cast.reviewer, reason=reason
        )
        return project
