from channels.admin.audit_exports import export_audit
from channels.audit import advance_audit, resume_stalled_audits
from channels.imports.uploads import run_import, sweep_imports
from channels.register.large_exports import export_links

__all__ = [
    "advance_audit",
    "export_audit",
    "export_links",
    "resume_stalled_audits",
    "run_import",
    "sweep_imports",
]
