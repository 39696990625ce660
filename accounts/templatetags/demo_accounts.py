from django import template
from django.template import RequestContext

from accounts import demo

register = template.Library()


@register.inclusion_tag("accounts/demo_accounts.html", takes_context=True)
def demo_accounts(context: RequestContext) -> dict[str, object]:
    return {
        "sign_ins": demo.SIGN_INS,
        "password": demo.PASSWORD,
        "redirect_field": context["redirect_field"],
    }
