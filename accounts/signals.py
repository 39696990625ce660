from django.dispatch import Signal

# Both are sent inside the deciding transaction, with `operator`, `numbers` (a list) and `by`.
fistel_numbers_verified = Signal()
fistel_numbers_withdrawn = Signal()
