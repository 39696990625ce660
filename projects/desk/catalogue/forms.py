from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from radio.nsma import AntennaFile
from stations.catalogue.homologation import check_certificate, parse_homologation
from stations.catalogue.mode_rows import RadioWithModesForm
from stations.catalogue.patterns import PatternFileField
from stations.spelling import figure

GAIN_TOLERANCE_DB = 1.5


class CatalogueForm(forms.ModelForm):
    homologation = forms.CharField(
        label=_("Homologation number"), required=False, help_text=_("As in 03079-12-00324.")
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["homologation"] = self.instance.homologation_display

    def clean_homologation(self) -> str:
        typed = self.cleaned_data["homologation"]
        return typed and parse_homologation(typed)

    def clean_certificate(self) -> Any:
        file = self.cleaned_data["certificate"]
        if isinstance(file, UploadedFile):
            check_certificate(file)
        return file


class AntennaForm(CatalogueForm):
    FILLED_FROM_FILE = ("manufacturer", "model", "gain_dbi", "beamwidth_deg")

    pattern_file = PatternFileField(
        label=_("Pattern file"),
        required=False,
        help_text=_(
            "The maker's NSMA file (.adf). It fills in the maker, model, gain and beamwidth where "
            "they are left empty, and every later study of this antenna uses its envelope."
        ),
    )
    remove_pattern = forms.BooleanField(label=_("Remove the maker's envelope"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # The file may give them, so it is `clean` that asks for those still missing.
        self.needed = [name for name in self.FILLED_FROM_FILE if self.fields[name].required]
        for name in self.needed:
            self.fields[name].required = False

    def clean(self) -> dict[str, Any]:
        super().clean()
        values = self.cleaned_data
        if values["remove_pattern"]:
            self.instance.envelope = None
        if file := values.get("pattern_file"):
            self._take_from(file)
        for name in self.needed:
            if name in values and values[name] in (None, "") and "pattern_file" in values:
                self.add_error(name, self.fields[name].error_messages["required"])
        return values

    def _take_from(self, file: AntennaFile) -> None:
        values = self.cleaned_data
        for name in self.FILLED_FROM_FILE:
            if name in values and values[name] in (None, ""):
                values[name] = getattr(file, name)
        if abs(values.get("gain_dbi", file.gain_dbi) - file.gain_dbi) > GAIN_TOLERANCE_DB:
            message = _("The file is of a %(gain)s dBi antenna. Is it this model's?")
            self.add_error("pattern_file", message % {"gain": figure(file.gain_dbi, 1)})
        else:
            self.instance.envelope = file.pattern


class RadioForm(RadioWithModesForm, CatalogueForm):
    pass
