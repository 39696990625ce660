import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from stdnum.br import cnpj

from accounts.errors import Refused
from accounts.models import Membership, User

ROLES = [
    (Membership.Role.DRAFTER, _("Drafter: prepares projects")),
    (Membership.Role.SIGNATORY, _("Signatory: also submits them and manages the members")),
]
NO_ROLE = "none"


@contextmanager
def refusal_shown_on(form: forms.BaseForm) -> Iterator[None]:
    try:
        yield
    except Refused as refusal:
        form.add_error(None, str(refusal))


class FistelNumbersField(forms.CharField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(
            max_length=2400,
            help_text=_("11 digits each, separated by commas or spaces."),
            **kwargs,
        )

    def clean(self, value: Any) -> list[str]:
        entries = super().clean(value).replace(",", " ").replace(";", " ").split()
        numbers = [re.sub(r"[./-]", "", entry) for entry in entries]
        for entry, number in zip(entries, numbers, strict=True):
            if not re.fullmatch(r"[0-9]{11}", number):
                message = _("“%(entry)s” is not a Fistel number, which has 11 digits.")
                raise forms.ValidationError(message, params={"entry": entry[:40]})
        if self.required and not numbers:
            raise forms.ValidationError(self.error_messages["required"])
        return numbers


class ProfileForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["name", "language"]
        labels = {"name": _("Full name")}
        help_texts = {"language": _("For these pages and for the e-mail that we send you.")}


class OperatorForm(forms.Form):
    name = forms.CharField(
        label=_("Company name"), max_length=200, help_text=_("As registered under the CNPJ.")
    )
    cnpj = forms.CharField(
        label=_("CNPJ"),
        max_length=30,
        help_text=_("With or without punctuation. The form with letters is accepted too."),
    )

    def clean_name(self) -> str:
        return " ".join(self.cleaned_data["name"].split())

    def clean_cnpj(self) -> str:
        number = cnpj.compact(self.cleaned_data["cnpj"])
        if not re.fullmatch(r"[0-9A-Z]{12}[0-9]{2}", number):
            raise forms.ValidationError(_("A CNPJ has 14 characters, as in 12.ABC.345/01DE-35."))
        if not cnpj.is_valid(number):
            raise forms.ValidationError(_("The check digits do not match. Look for a typing slip."))
        return number


class RegistrationForm(OperatorForm):
    fistel_numbers = FistelNumbersField(label=_("Fistel numbers (optional)"), required=False)


class FistelForm(forms.Form):
    fistel_numbers = FistelNumbersField(label=_("Add Fistel numbers"))


class InvitationForm(forms.Form):
    email = forms.EmailField(label=_("Email"), max_length=254)
    role = forms.ChoiceField(
        label=_("Role"), choices=ROLES, widget=forms.RadioSelect, initial=Membership.Role.DRAFTER
    )


class MemberForm(forms.Form):
    role = forms.ChoiceField(
        label=_("Role"),
        choices=[*ROLES, (NO_ROLE, _("No longer a member: loses access to the projects"))],
        widget=forms.RadioSelect,
    )
