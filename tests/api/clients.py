"""Calling the API as a client would."""

import json
from urllib.parse import quote

from django.test import Client

from apps.accounts.tokens import create_token
from apps.projects.models import Member

PREFIX = "/api/v1/"


class Api:
    """Calls with a token of a user or a member. A member's paths start in their project, unless they start with /."""

    def __init__(self, who, **limits):
        is_member = isinstance(who, Member)
        self.secret = create_token(who.user if is_member else who, "test", **limits)
        self.base = f"{PREFIX}projects/{who.project_id}/" if is_member else PREFIX
        self.client = Client(headers={"Authorization": f"Bearer {self.secret}"})

    def url(self, path):
        return PREFIX + path[1:] if path.startswith("/") else self.base + path

    def call(self, method, path, body=None, **options):
        data = "" if body is None else json.dumps(body)
        return self.client.generic(method, self.url(path), data, "application/json", **options)

    def expect(self, status, method, path, body=None):
        response = self.call(method, path, body)
        assert response.status_code == status, response.content
        return response.json() if response.content else None

    def get(self, path):
        return self.expect(200, "GET", path)

    def results(self, path, field=None):
        rows = self.get(path)["results"]
        return [row[field] for row in rows] if field else rows

    def post(self, path, body=None, status=201):
        return self.expect(status, "POST", path, body)

    def patch(self, path, body, status=200):
        return self.expect(status, "PATCH", path, body)

    def put(self, path, body, status=200):
        return self.expect(status, "PUT", path, body)

    def delete(self, path):
        return self.expect(204, "DELETE", path)

    def refusal(self, method, path, body=None):
        """The status, and the place that the error names."""
        response = self.call(method, path, body)
        return response.status_code, error_of(response)["place"]


def error_of(response):
    assert response["Content-Type"] == "application/json"
    assert list(response.json()) == ["error"], response.content
    error = response.json()["error"]
    assert list(error) == ["code", "message", "place"] and error["message"]
    return error


def in_path(key):
    return quote(key, safe="")
