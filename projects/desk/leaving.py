from typing import Any

from django.dispatch import receiver

from accounts.models import User
from accounts.signals import account_closing
from projects.models import Project
from projects.workflow import transitions
from projects.workflow.states import Action, State


@receiver(account_closing)
def put_back_taken_projects(user: User, **signal: Any) -> None:
    """Return to the queue the projects of a reviewer whose account closes."""
    for project in Project.objects.filter(reviewer=user, state=State.IN_REVIEW):
        project.lock()
        if project.state == State.IN_REVIEW and project.reviewer == user:
            project.reviewer = None
            transitions.finish(project, Action.PUT_BACK, user)
