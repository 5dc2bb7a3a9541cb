import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError

from apps.api import configuration, tokens
from apps.api.resources import projects
from apps.spreadsheets.limits import MAX_FILE_BYTES
from tests.api.clients import Api, error_of


def send(api, content, content_type="application/json", path="failure-modes/", **options):
    response = api.client.generic("POST", api.url(path), content, content_type, **options)
    return response.status_code, error_of(response)["code"], error_of(response)["place"]


@pytest.mark.parametrize("path", ["/", "/nothing/", "/projects", "/projects/7/", "rounds/one/", "members/a%00/"])
@pytest.mark.parametrize("method", ["GET", "POST"])
def test_an_unknown_route_has_the_error_shape(api, method, path):
    assert api.refusal(method, path) == (404, "")


@pytest.mark.parametrize("path", ["study/", "/schema/", "/docs/"])
def test_a_method_that_a_route_lacks_gives_405_and_names_those_that_it_has(api, path):
    response = api.call("DELETE", path)
    assert (response.status_code, error_of(response)["code"]) == (405, "method_not_allowed")
    assert "GET" in response["Allow"]


@pytest.mark.parametrize(
    ("content", "place"),
    [
        ('{"name": "Leak",}', "line 1, column 17"),
        ('{"name": "a", "name": "b"}', "line 1, column 15"),
        ('{"name": NaN}', "line 1, column 10"),
        ("[" * 100, "line 1, column 33"),
        ("[]", ""),
        ("null", ""),
        ("", "name"),
        ('{"name": 7}', "name"),
        ('{"name": "a\\u0000"}', "name"),
        ('{"name": "Leak", "efect": "Fire"}', "efect"),
    ],
)
def test_a_bad_body_is_refused_with_its_place(api, content, place):
    assert send(api, content) == (400, "invalid", place)


def test_a_route_that_takes_no_body_refuses_fields_too(api):
    assert api.refusal("POST", "rounds/1/ballot/submit/", {"member": "M1"}) == (400, "member")


def test_a_body_of_the_wrong_type_too_large_or_of_unknown_length_is_refused(api):
    assert send(api, "name=Leak", "application/x-www-form-urlencoded") == (415, "unsupported_media_type", "")
    for path in ("failure-modes/", "/import/"):
        assert send(api, b" " * (MAX_FILE_BYTES + 1), path=path) == (413, "too_large", "")
    chunked = {"CONTENT_LENGTH": "", "headers": {"Transfer-Encoding": "chunked"}}
    assert send(api, '{"blind": false}', path="rounds/", **chunked) == (411, "length_required", "")


@pytest.mark.parametrize(
    ("fault", "status"), [(KeyError("inner detail"), 500), (OperationalError("inner detail"), 503)]
)
def test_a_fault_of_the_server_is_logged_and_not_shown(api, monkeypatch, caplog, fault, status):
    def fail(project):
        raise fault

    monkeypatch.setattr(projects, "current_whole", fail)
    response = api.call("GET", "study/")
    assert response.status_code == status and "inner detail" not in error_of(response)["message"]
    assert "inner detail" in caplog.text


def test_each_token_has_its_own_allowance_for_each_minute(cast, settings, monkeypatch):
    def answers(api, count):
        return [api.call("GET", "/methods/").status_code for _ in range(count)]

    settings.REST_FRAMEWORK = settings.REST_FRAMEWORK | {"DEFAULT_THROTTLE_RATES": {"token": 3}}
    first, second = Api(cast.rater), Api(cast.rater)
    monkeypatch.setattr(tokens, "time", lambda: 6045)
    assert answers(first, 4) == [200, 200, 200, 429]
    refused = first.call("GET", "/methods/")
    assert (error_of(refused)["code"], refused["Retry-After"]) == ("rate_limited", "15")
    assert answers(second, 1) == [200]
    monkeypatch.setattr(tokens, "time", lambda: 6060)
    assert answers(first, 1) == [200]
    settings.REST_FRAMEWORK = settings.REST_FRAMEWORK | {"DEFAULT_THROTTLE_RATES": {"token": 0}}
    assert answers(first, 5) == [200] * 5


def test_the_rate_limit_comes_from_the_environment(monkeypatch):
    assert configuration.calls_a_minute() >= 10 * 50 * 60
    monkeypatch.setenv("RISKROOM_API_RATE_LIMIT", "120")
    assert configuration.calls_a_minute() == 120
    monkeypatch.setenv("RISKROOM_API_RATE_LIMIT", "2/s")
    with pytest.raises(ImproperlyConfigured, match="RISKROOM_API_RATE_LIMIT"):
        configuration.calls_a_minute()


@pytest.mark.parametrize(
    ("method", "path", "body", "place", "hint"),
    [
        ("GET", "actions/?stauts=open", None, "stauts", "status, overdue, unowned, page, page_size"),
        ("GET", "rankings/fwgm/?levels=21", None, "levels", "are: basis, format"),
        ("POST", "rounds/?blind=false", None, "blind", "takes none"),
        ("POST", "/import/?shet=A", None, "shet", "sheet"),
        ("GET", "actions/?status=shut", None, "status", "Choose from: open"),
        ("PATCH", "", {"kind": "other kind"}, "kind", "design"),
        ("PATCH", "", {"id": "7"}, "id", "read-only"),
        ("PATCH", "", {"idd": "7"}, "idd", "not known"),
        ("POST", "actions/", {"failure_mode": "FM1", "title": "Seal", "owner": "Supplier"}, "owner", "outside_owner"),
        ("GET", "/projects/123/", None, "", "UUID"),
        ("GET", "/projects", None, "", "end in a slash"),
    ],
)
def test_a_refusal_says_what_would_be_right(api, method, path, body, place, hint):
    error = error_of(api.call(method, path, body))
    assert error["place"] == place and hint in error["message"]


def test_paging_a_format_and_a_cache_buster_are_never_unknown(api):
    assert api.results("failure-modes/?page=2&page_size=1&format=json&_=17", "id") == ["FM2"]
    sheet = "Failure mode,S,O,D\nLeak,7,3,4"
    assert api.client.post(api.url("/import/preview/?_=17"), sheet, "text/csv").status_code == 200


def test_a_file_that_is_sent_the_wrong_way_is_shown_the_right_one(api):
    def message(path, *content):
        return error_of(api.client.post(api.url(path), *content))["message"]

    assert "file=@" in message("/import/", {"file": "a.csv"})
    assert "file=@" in message("/import/", "file=a.csv", "application/x-www-form-urlencoded")
    assert "import/" in message("/projects/", {"file": SimpleUploadedFile("study.json", b"{}")})


def test_a_legacy_code_page_gives_a_warning_in_a_study_file_and_is_refused_elsewhere(api):
    study = '{"format": "riskroom-study", "version": 1, "title": "Kühler", "failure_modes": []}'
    created = api.client.post(api.url("/projects/"), study.encode("cp1252"), "application/json").json()
    assert created["title"] == "Kühler" and "Windows-1252" in created["warnings"][0]
    assert api.client.post(api.url("/projects/"), study.encode(), "application/json").json()["warnings"] == []
    assert send(api, '{"name": "Kühler"}'.encode("cp1252")) == (400, "invalid", "")
