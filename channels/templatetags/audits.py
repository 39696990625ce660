from typing import Any

from django import template

from channels.audit_basis import changes_since_last_audit
from channels.models import AuditedReceiver

register = template.Library()


@register.inclusion_tag("admin/channels/audit/suggestion.html")
def audit_suggestion() -> dict[str, Any]:
    """Says that a new audit is due and why, or nothing."""
    return {"changes": changes_since_last_audit()}


@register.filter
def is_over(receiver: AuditedReceiver, links_limit_db: float) -> bool:
    return receiver.is_over(links_limit_db)
