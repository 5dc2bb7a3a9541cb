import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.accounts.models import User
from apps.projects.models import Member
from tests.api.clients import Api
from tests.spreadsheets.original.conftest import quick_reading  # noqa: F401


class Site(Api):
    """A facilitator's client on a project that was imported from a file."""

    def __init__(self, data, name="line.csv", **fields):
        user = User.objects.create(username=f"facilitator{User.objects.count()}")
        outside = Api(user)
        response = outside.client.post(outside.url("/import/"), {"file": SimpleUploadedFile(name, data), **fields})
        assert response.status_code == 201, response.content
        self.me = Member.objects.get(project_id=response.json()["id"], user=user)
        super().__init__(self.me)

    def send(self, data, path="update/", status=200, name="newer.csv", choices=None, **fields):
        fields |= {"file": SimpleUploadedFile(name, data), "choices": json.dumps(choices or {})}
        response = self.client.post(self.url(path), fields)
        assert response.status_code == status, response.content
        return response.json()

    def preview(self, data, **fields):
        return self.send(data, "update/preview/", **fields)

    def rows(self):
        return {row["id"]: row for row in self.get("study/")["failure_modes"]}

    def decide(self, id, **terms):
        cells = [{"failure_mode": id, "factor": code, "term": term} for code, term in terms.items()]
        assert self.call("PATCH", "agreed-ratings/", {"ratings": cells}).status_code < 300

    def export(self, query):
        response = self.call("GET", f"export/?format={query}")
        assert response.status_code == 200, response.content
        return response.content


@pytest.fixture
def imported(db):
    return Site
