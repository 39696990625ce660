"""Uploaded NSMA pattern files, with their faults put into words."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from radio import nsma
from stations.tables.encodings import decode_document
from stations.tables.problems import Unreadable

_REASONS = {
    nsma.Fault.TOO_LARGE: _("A pattern file has at most 2 MB and 4000 different angles."),
    nsma.Fault.NOT_NSMA: _("This is not an NSMA WG16.99.050 file, whose lines read KEY:,value."),
    nsma.Fault.DAMAGED: _("Line %(line)d: the file is damaged by a run of zero bytes."),
    nsma.Fault.UNFINISHED: _("The file has no ENDFIL line, so it may have been cut short."),
    nsma.Fault.MISSING_FIELD: _("The file lacks its %(key)s line."),
    nsma.Fault.BAD_FIELD: _("Line %(line)d: the value of %(key)s is not understood."),
    nsma.Fault.BAD_POINT: _("Line %(line)d: expected an angle and a level, such as 12.5,-30."),
    nsma.Fault.OTHER_BAND: _(
        "By its LOWFRQ and HGHFRQ, this antenna is not for the band of 10700 to 11700 MHz."
    ),
    nsma.Fault.NO_CUT: _("The file has no co-polar horizontal cut (PATCUT AZ or H)."),
    nsma.Fault.PARTIAL_CUT: _("Line %(line)d: this cut does not reach from 0° to 180°."),
    nsma.Fault.NO_PEAK: _(
        "The levels do not peak at the antenna's gain on the axis. Check their sign, and GUNITS."
    ),
}


class PatternFileField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> nsma.AntennaFile | None:
        if not (file := super().clean(data, initial)):
            return None
        content = file.read(nsma.MAX_FILE_BYTES + 1)
        try:
            antenna = nsma.read(content)
            decode_document(content)  # refuses a code page that would garble the maker's name
        except Unreadable as error:
            raise forms.ValidationError(str(error)) from error
        except nsma.NsmaError as error:
            where = {"line": error.line, "key": error.key}
            raise forms.ValidationError(_REASONS[error.fault] % where) from error
        return antenna
