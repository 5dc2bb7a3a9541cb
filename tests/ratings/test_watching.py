import html
import re

from apps.brainstorm.sessions import open_brainstorm
from tests.helpers import client_of


def poll_in(text):
    return html.unescape(re.search(r'hx-get="([^"]*rate/watch/[^"]*)"', text)[1])


def test_the_rating_pages_one_poll_tells_it_once_of_a_change(cast):
    guest = client_of(cast.guest)
    poll = poll_in(guest.get(cast.url("ratings:rate")).text)
    assert guest.get(poll).status_code == 204

    open_brainstorm(cast.facilitator, "Packing")

    answer = guest.get(poll)
    assert "project-changed" in answer["HX-Trigger"]
    assert guest.get(poll_in(answer.text)).status_code == 204
