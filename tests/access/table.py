"""Who may open each address, do each thing and read each private text.

Each module of `subjects` states, for its addresses:

- `PAGES`: who may open them;
- `BUTTONS`: for whom an empty POST does something. Everywhere else it must change nothing;
- `FORMS`: forms that are filled in rightly, and the only people for whom they change anything.

A `{name}` is an object of the scene, and the operator's unless its name says otherwise. A subject
adds objects of its own with a function `scene(operator, rival, people)`.
"""

from importlib import import_module
from pkgutil import iter_modules

from tests.access import subjects
from tests.access.roles import MEMBERS, NOBODY, STAFF

SUBJECTS = [
    import_module(f"{subjects.__name__}.{module.name}")
    for module in iter_modules(subjects.__path__)
]

PAGES, BUTTONS, FORMS = [], {}, []
for subject in SUBJECTS:
    for who, addresses in subject.PAGES.items():
        PAGES += [(who, address) for address in addresses.split()]
    BUTTONS |= subject.BUTTONS
    FORMS += subject.FORMS

# No answer to anyone else may hold these texts.
SECRETS = {
    "secret-draft-title": MEMBERS,
    "secret-draft-site": MEMBERS,
    "secret-draft-file": MEMBERS,
    "secret-change-site": MEMBERS,
    "secret-working-copy": MEMBERS,
    "secret-unfiled-file": MEMBERS,
    "secret-own-station": MEMBERS,
    "secret-filed-title": MEMBERS | STAFF,
    "secret-filed-file": MEMBERS | STAFF,
    "secret-message": MEMBERS | STAFF,
    "secret-proposed-antenna": MEMBERS | STAFF,
    "secret-proposed-radio": MEMBERS | STAFF,
    "drafter@example.com": MEMBERS | STAFF,
    "secret-certificate": STAFF,
    "secret-note": STAFF,
    "secret-remark": STAFF,
    "secret-reset-link": NOBODY,
}
