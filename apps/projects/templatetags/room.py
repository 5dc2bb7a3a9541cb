from django import template

from apps.accounts.links import room_urls
from apps.projects.seat_codes import code_of

register = template.Library()
register.simple_tag(room_urls, name="room_addresses")
register.filter("seat_code", code_of)
