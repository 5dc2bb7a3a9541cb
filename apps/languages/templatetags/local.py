"""Filters that every template has."""

from django import template

from apps.languages import dates

register = template.Library()
register.filter(dates.day)
register.filter(dates.moment)
