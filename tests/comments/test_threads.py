from apps.analysis.rows import delete_failure_mode, restore_failure_mode
from apps.comments.threads import add_comment
from apps.projects.details import let_raters_edit
from tests.api.clients import Api
from tests.helpers import client_of


def thread_url(cast):
    return cast.url("comments:thread") + "?failure_mode=FM1"


def counts(cast):
    return client_of(cast.observer).get(cast.url("comments:counts")).json()


def test_a_guest_comments_once_and_the_facilitator_resolves_only_what_they_have_seen(cast):
    guest, row = client_of(cast.guest), cast.project.failure_modes.get(key="FM1")
    for _click in range(2):
        guest.post(thread_url(cast), {"text": "Is the <seal> new?"})
    facilitator = client_of(cast.facilitator)
    assert "Is the &lt;seal&gt; new?" in facilitator.get(cast.url("comments:open")).text
    seen = row.comments.get()
    add_comment(cast.rater, row, "It is not")
    facilitator.post(thread_url(cast), {"resolve": seen.pk})
    assert counts(cast) == {"FM1": {"unresolved": 1, "total": 2}}
    guest.post(thread_url(cast), {"reopen": 1})
    assert counts(cast)["FM1"]["unresolved"] == 2


def test_resolving_other_peoples_comments_takes_the_right_to_edit(cast):
    api = Api(cast.rater)
    api.post("comments/", {"failure_mode": "FM1", "text": "Mine"})
    api.patch("comments/FM1/", {"resolved": True}, 204)
    Api(cast.observer).post("comments/", {"failure_mode": "FM1", "text": "Theirs"})
    assert api.refusal("PATCH", "comments/FM1/", {"resolved": True}) == (403, "")
    assert client_of(cast.rater).post(thread_url(cast), {"resolve": 999}).status_code == 403
    assert api.results("comments/?open=true", "text") == ["Theirs"]
    let_raters_edit(cast.facilitator, True)
    api.patch("comments/FM1/", {"resolved": True}, 204)
    assert api.results("comments/", "resolved_by") == ["rater", "rater"]


def test_a_comment_that_is_too_long_is_kept_in_the_form(cast):
    page = client_of(cast.guest).post(thread_url(cast), {"text": "x" * 2001}).text
    assert "the limit is 2,000" in page and "x" * 2001 in page and counts(cast) == {}


def test_a_thread_goes_and_returns_with_its_row(cast):
    row = cast.project.failure_modes.get(key="FM1")
    add_comment(cast.rater, row, "Check the drawing")
    delete_failure_mode(cast.facilitator, row)
    assert counts(cast) == {}
    restore_failure_mode(cast.facilitator, row)
    assert counts(cast) == {"FM1": {"unresolved": 1, "total": 1}}
