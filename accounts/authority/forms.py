from typing import Any

from allauth.account.fields import SetPasswordField
from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from accounts.authority import logo, privacy
from accounts.errors import Refused
from accounts.models import Identity, User

STAFF_ROLES = [
    (User.Role.REVIEWER, _("Reviewer: verifies operators and decides projects")),
    (User.Role.AUTHORITY, _("Authority: also revokes, imports, sets the rules and invites")),
]


class IdentityForm(forms.ModelForm[Identity]):
    logo = forms.FileField(
        label=_("Logo (optional)"),
        required=False,
        help_text=_("PNG, JPEG or WebP, up to 5 MB. It is shown on white."),
        widget=forms.FileInput({"accept": "image/png,image/jpeg,image/webp"}),
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    class Meta:
        model = Identity
        fields = ["name", "email", "phone", "address", "appeal"]
        labels = {
            "name": _("Name of the authority"),
            "email": _("Contact e-mail"),
            "phone": _("Telephone (optional)"),
            "address": _("Address (optional)"),
        }
        help_texts = {
            "appeal": _("To whom, how and by when a decision is appealed. It ends each decision.")
        }
        widgets = {"appeal": forms.Textarea({"rows": 4})}

    def __init__(self, data: Any, files: Any, *, current: Identity | None) -> None:
        initial = forms.model_to_dict(current, self.Meta.fields) if current else None
        super().__init__(data, files, initial=initial)
        if not (current and current.logo_digest):
            del self.fields["remove_logo"]

    def clean_logo(self) -> bytes | None:
        upload = self.cleaned_data["logo"]
        if not upload:
            return None
        try:
            return logo.as_png(upload)
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from None

    def details(self) -> dict[str, Any]:
        """The arguments of `set_identity`."""
        details = {name: self.cleaned_data[name] for name in self.Meta.fields}
        details["logo_png"] = self.cleaned_data["logo"]
        if self.cleaned_data.get("remove_logo") and not details["logo_png"]:
            details["logo_png"] = b""
        return details


class PrivacyForm(forms.Form):
    """A field for each language, named by its code."""

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        for language, name in settings.LANGUAGES:
            self.fields[language] = forms.CharField(
                label=name,
                required=False,
                max_length=20_000,
                initial=privacy.notice_in(language),
                widget=forms.Textarea({"rows": 16, "lang": language}),
            )


class ColleagueForm(forms.Form):
    email = forms.EmailField(label=_("Email"), max_length=254)
    role = forms.ChoiceField(
        label=_("Role"), choices=STAFF_ROLES, widget=forms.RadioSelect, initial=User.Role.REVIEWER
    )


class JoiningForm(forms.Form):
    name = forms.CharField(
        label=_("Full name"), max_length=150, widget=forms.TextInput({"autocomplete": "name"})
    )
    password = SetPasswordField(label=_("Password"))

    def __init__(self, *args: Any, email: str) -> None:
        super().__init__(*args)
        self.fields["password"].user = User(email=email)  # type: ignore[attr-defined]
