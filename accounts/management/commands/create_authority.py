from django.contrib.auth.management.commands import createsuperuser


class Command(createsuperuser.Command):
    help = "Create an authority account. It can then give staff roles to others in the admin."
