"""The groups of people that an address may be open to."""

NOBODY = frozenset()
OUTSIDER = frozenset({"outsider"})
DRAFTER = frozenset({"drafter"})
SIGNATORY = frozenset({"signatory"})
RIVAL_SIGNATORY = frozenset({"rival_signatory"})
AUTHORITY = frozenset({"authority"})
MEMBERS = DRAFTER | SIGNATORY | {"consultant"}
RIVALS = RIVAL_SIGNATORY | {"consultant"}
STAFF = AUTHORITY | {"reviewer"}
SIGNED_IN = OUTSIDER | MEMBERS | RIVALS | STAFF
EVERYONE = SIGNED_IN | {"visitor"}
