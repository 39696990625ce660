from django import template

from projects.documents.verification import licensed_designs

register = template.Library()
register.filter(licensed_designs)
