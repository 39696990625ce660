from django.dispatch import Signal

# Sent inside the verifying transaction, with `operator`, `numbers` (a list of str) and `by`.
fistel_numbers_verified = Signal()
