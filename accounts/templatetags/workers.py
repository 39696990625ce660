from django import template

from accounts.jobs.heartbeat import a_worker_is_alive

register = template.Library()
register.simple_tag(a_worker_is_alive)
