from typing import Any

from django import forms
from django.core.files import File
from django.utils.translation import gettext_lazy as _

from stations.terrain.source import COPERNICUS, TerrainSource, is_base_url

OFF, MIRROR = "off", "mirror"


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> list[File]:
        return [forms.FileField.clean(self, file, initial) for file in data or [None]]


class TilesForm(forms.Form):
    tiles = FilesField(
        label=_("Tiles"),
        allow_empty_file=True,
        widget=FilesInput(attrs={"accept": ".hgt,.zip,.tif,.tiff"}),
        help_text=_(
            "Up to 20 files: SRTM tiles named as S23W044.hgt or S23W044.hgt.zip, or GeoTIFF sheets "
            "(.tif) of up to 500 MB in any projection. One that was uploaded before is replaced."
        ),
    )


class SourceForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("Where terrain is fetched from"),
        widget=forms.RadioSelect,
        choices=[
            (OFF, _("Nowhere: nothing is fetched")),
            (COPERNICUS, _("Copernicus GLO-90: public, and needs no account")),
            (MIRROR, _("A mirror with the same layout")),
        ],
    )
    address = forms.CharField(
        label=_("The mirror's address"),
        required=False,
        max_length=200,
        help_text=_(
            "Only for a mirror: the folder that holds the Copernicus_DSM_COG_30_… folders."
        ),
    )

    @staticmethod
    def initial_for(source: TerrainSource) -> dict[str, str]:
        if source.is_copernicus:
            return {"kind": COPERNICUS}
        return {"kind": MIRROR if source.value else OFF, "address": source.value}

    def clean_address(self) -> str:
        address = self.cleaned_data["address"]
        if self.cleaned_data.get("kind") == MIRROR and not is_base_url(address):
            raise forms.ValidationError(
                _("A mirror's address starts with http:// or https://, and has no ? or #.")
            )
        return address

    @property
    def value(self) -> str:
        values = {OFF: "", COPERNICUS: COPERNICUS, MIRROR: self.cleaned_data["address"]}
        return values[self.cleaned_data["kind"]]
