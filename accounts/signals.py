from django.dispatch import Signal

# Both are sent inside the deciding transaction, with `operator`, `numbers` (a list) and `by`.
fistel_numbers_verified = Signal()
fistel_numbers_withdrawn = Signal()

# Sent inside the closing transaction, with `user`, who still has their role and memberships.
account_closing = Signal()
