from channels.audit import advance_audit, resume_stalled_audits
from channels.imports.uploads import run_import, sweep_imports

__all__ = ["advance_audit", "resume_stalled_audits", "run_import", "sweep_imports"]
