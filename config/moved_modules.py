"""Keeps the module paths of earlier releases importable. Each app imports this module first.

An old path gives the very same module object as the new one, so there is one copy of each class,
and patching either name patches both.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED_MODULES = {
    "accounts.adapter": "accounts.sign_in.adapter",
    "accounts.language": "accounts.sign_in.language",
    "accounts.middleware": "accounts.sign_in.middleware",
    "accounts.outbox": "accounts.mail.outbox",
    "accounts.signup": "accounts.sign_in.signup",
    "channels.allowance": "channels.study.rate_limit",
    "channels.assessment": "channels.rules.assessment",
    "channels.band_strip": "channels.pictures.band_strip",
    "channels.budget": "channels.engineering.budget",
    "channels.bulk": "channels.register.bulk",
    "channels.claims": "channels.register.claims",
    "channels.clearance": "channels.engineering.clearance",
    "channels.exports": "channels.register.exports",
    "channels.filters": "channels.register.filters",
    "channels.findings": "channels.rules.findings",
    "channels.imports.mosaico": "channels.imports.anatel",
    "channels.imports.mosaico.emissions": "channels.imports.anatel.emissions",
    "channels.imports.mosaico.identity": "channels.imports.anatel.identity",
    "channels.imports.mosaico.pairing": "channels.imports.anatel.pairing",
    "channels.link_table": "channels.register.link_table",
    "channels.lock": "channels.register.lock",
    "channels.maps": "channels.pictures.maps",
    "channels.ownership": "channels.register.ownership",
    "channels.plan": "channels.plans.plan",
    "channels.plan_figures": "channels.pictures.plan_figures",
    "channels.presets": "channels.plans.presets",
    "channels.problems": "channels.rules.problems",
    "channels.register_map": "channels.register.map_features",
    "channels.remedies": "channels.engineering.way_out.remedies",
    "channels.rule_sets": "channels.plans.rule_sets",
    "channels.study.route": "channels.study.proposals.route",
    "channels.study.rows": "channels.study.surroundings.rows",
    "channels.study.search": "channels.study.proposals.search",
    "channels.study.snapshot": "channels.study.surroundings.snapshot",
    "channels.study.trial": "channels.study.proposals.trial",
    "channels.views.home": "projects.filing.first_page.views",
    "channels.way_out": "channels.engineering.way_out",
    "channels.wording": "channels.rules.wording",
    "config.broker": "config.background.broker",
    "config.errors": "config.web.errors",
    "config.health": "config.web.health",
    "config.home": "config.environment.home",
    "config.postgres": "config.database.embedded",
    "config.processes": "config.serving.processes",
    "config.request_size": "config.web.request_size",
    "config.warm_up": "config.serving.warm_up",
    "projects.admin": "projects.desk",
    "projects.admin.acts": "projects.desk.acts",
    "projects.admin.acts.base": "projects.desk.acts.base",
    "projects.admin.acts.licences": "projects.desk.acts.licences",
    "projects.admin.acts.projects": "projects.desk.acts.projects",
    "projects.admin.acts.reservations": "projects.desk.acts.reservations",
    "projects.admin.base": "projects.desk.base",
    "projects.admin.projects": "projects.desk.projects",
    "projects.admin.register": "projects.desk.register",
    "projects.admin.requests": "projects.desk.requests",
    "projects.admin.reservations": "projects.desk.reservations",
    "projects.admin.review": "projects.desk.review",
    "projects.agenda": "projects.summaries.agenda",
    "projects.annulment": "projects.workflow.annulment",
    "projects.comparison": "projects.summaries.comparison",
    "projects.datasheet": "projects.summaries.datasheet",
    "projects.decisions": "projects.workflow.decisions",
    "projects.design": "projects.working_copy",
    "projects.desk.wording": "projects.desk.admin_messages",
    "projects.drafts": "projects.workflow.drafts",
    "projects.filing.band": "projects.filing.channel_picker.picker",
    "projects.filing.forms.models": "projects.filing.forms.proposed_models",
    "projects.filing.forms.quick_study": "projects.filing.first_page.stated_link",
    "projects.filing.route": "projects.filing.route_edits",
    "projects.filing.views.quick": "projects.filing.first_page.views",
    "projects.holds": "projects.workflow.holds",
    "projects.hops": "projects.filing.spreadsheet",
    "projects.hops.drafting": "projects.filing.spreadsheet.drafting",
    "projects.hops.table": "projects.filing.spreadsheet.table",
    "projects.hops.views": "projects.filing.spreadsheet.views",
    "projects.kept": "projects.unsent_text",
    "projects.notices": "projects.workflow.notices",
    "projects.numbering": "projects.workflow.numbering",
    "projects.proposed_models": "projects.workflow.proposed_models",
    "projects.reasons": "projects.workflow.reasons",
    "projects.requests": "projects.workflow.requests",
    "projects.spectrum": "projects.covered_spectrum",
    "projects.states": "projects.workflow.states",
    "projects.studies": "projects.assessment",
    "projects.submission": "projects.workflow.submission",
    "projects.timeline": "projects.summaries.timeline",
    "projects.transitions": "projects.workflow.transitions",
    "projects.views.acts": "projects.views.confirmation",
    "projects.waivers": "projects.workflow.waivers",
    "stations.admin.catalogue": "projects.desk.catalogue.lists",
    "stations.admin.catalogue_tables": "projects.desk.catalogue.tables",
    "stations.catalogue_tables": "stations.catalogue.tables",
    "stations.climate": "stations.terrain.climate",
    "stations.homologation": "stations.catalogue.homologation",
    "stations.patterns": "stations.catalogue.patterns",
    "stations.tables.workbook_process": "stations.tables.workbooks.process",
    "stations.territory": "stations.terrain.territory",
    "stations.tiles": "stations.terrain.tiles",
}


class MovedModuleImporter(MetaPathFinder, Loader):
    """Answers the import of an old path with the module that is now at the new one."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name in MOVED_MODULES:
            return ModuleSpec(name, self)
        return None

    def exec_module(self, placeholder: ModuleType) -> None:
        # The import system returns whatever it finds in sys.modules after this call.
        old_path = placeholder.__name__
        sys.modules[old_path] = import_module(MOVED_MODULES[old_path])


# First, or a module inside a moved package would be found by its file, and loaded a second time.
sys.meta_path.insert(0, MovedModuleImporter())
