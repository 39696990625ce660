from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from accounts.mail import queue_mail
from accounts.members import invitations_for
from accounts.models import User
from accounts.sign_in.language import remember_language

# allauth's messages that carry a link: our template, and the link's name in allauth's context.
MESSAGES = {
    "email_confirmation": ("confirm_address", "activate_url"),
    "email_confirmation_signup": ("confirm_address", "activate_url"),
    "password_reset_key": ("reset_password", "password_reset_url"),
    "account_already_exists": ("account_exists", "password_reset_url"),
    "unknown_account": ("no_account", "signup_url"),
}


class AccountAdapter(DefaultAccountAdapter):
    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        event = template_prefix.rpartition("/")[2]
        template, link_name = MESSAGES.get(event, ("notice", ""))
        queue_mail(
            f"accounts/mail/{template}.html",
            to=[User.objects.filter(email=email).first() or email],
            context={"event": event},
            # The host is the installation's own, never the one that the request named.
            link=urlsplit(context.get(link_name, "")).path,
            confidential=bool(link_name),
        )

    def post_login(self, request: HttpRequest, user: User, **kwargs: Any) -> HttpResponse:
        response = super().post_login(request, user, **kwargs)
        # The demo's accounts are shared: their language is not the visitor's choice.
        if settings.LANGUAGE_COOKIE_NAME not in request.COOKIES and not settings.VISADA_DEMO:
            remember_language(response, user.language)
        return response

    def get_login_redirect_url(self, request: HttpRequest) -> str:
        user = request.user
        if isinstance(user, User) and not user.memberships.exists():
            is_guest = invitations_for(user).exists()
            return reverse(
                "admin:index" if user.is_reviewer and not is_guest else "accounts:operators"
            )
        return super().get_login_redirect_url(request)

    def get_signup_redirect_url(self, request: HttpRequest) -> str:
        return reverse("accounts:operators")

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("accounts:profile")
