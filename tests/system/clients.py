"""A facilitator and guests, who use a running site over HTTP as scripts and browsers do."""

import time
from urllib.parse import urlsplit

import requests

from tests.processes import wait_until

PASSWORD = "correct horse battery"
TIMEOUT = 30


class Browser(requests.Session):
    def send_form(self, url, **fields):
        self.get(url, timeout=TIMEOUT).raise_for_status()
        form = {**fields, "csrfmiddlewaretoken": self.cookies["csrftoken"]}
        return self.post(url, form, headers={"Origin": origin_of(url)}, timeout=TIMEOUT, allow_redirects=False)

    def create_account(self, link, username):
        return self.send_form(link, username=username, password1=PASSWORD, password2=PASSWORD)


class Guest(Browser):
    def __init__(self, invitation_url, project, name):
        super().__init__()
        self.name, self.pages = name, f"{origin_of(invitation_url)}/projects/{project}/"
        assert self.send_form(invitation_url, name=name).status_code == 302

    def rate(self, failure_mode, factor, term):
        """Returns the status: 200 once the rating is stored."""
        body, headers = rating_body(failure_mode, factor, term), {"X-CSRFToken": self.cookies["csrftoken"]}
        return self.post(f"{self.pages}rate/save/", json=body, headers=headers, timeout=TIMEOUT).status_code


class Facilitator:
    """Works through the REST API."""

    def __init__(self, site):
        self.site = site
        self.token = site.output_of("token", "facilitator", "--create-user").strip()

    def call(self, method, route, body=None):
        url, headers = f"{self.site.url}/api/v1/{route}", {"Authorization": f"Bearer {self.token}"}
        return requests.request(method, url, json=body, headers=headers, timeout=TIMEOUT)

    def get(self, route):
        return _body(self.call("GET", route))

    def post(self, route, **body):
        return _body(self.call("POST", route, body))

    def create(self, study):
        return self.post("projects/", **study)["id"]

    def start(self, project, method="rpn", **options):
        return self.post(f"projects/{project}/runs/", method=method, options=options)["id"]

    def start_stability(self, project, draws):
        return self.post(f"projects/{project}/stability/", draws=draws)["id"]

    def run_when(self, run, condition, what):
        return wait_until(lambda: condition(state := self.get(f"runs/{run}/")) and state, what)

    def under_way(self, run):
        state = self.run_when(run, lambda state: state["progress"] > 0, "the run is under way")
        assert state["status"] == "running"

    def finished(self, run):
        return self.run_when(run, lambda state: state["status"] in ("done", "failed"), "the run has finished")

    def seat_guests(self, project, count):
        url = self.post(f"projects/{project}/invitations/")["url"]
        return [Guest(url, project, f"Rater {number}") for number in range(1, count + 1)]

    def reveal(self, project):
        return self.post(f"projects/{project}/rounds/1/reveal/", include_unsubmitted=True)["runs"]

    def ratings(self, project):
        """The revealed ratings."""
        return ratings_in(self.get(f"projects/{project}/study/"))


def ratings_in(study):
    """`{(member's name, failure mode, factor): term}`."""
    names = {member["id"]: member["name"] for member in study["members"]}
    return {
        (names[member], row["id"], factor): term
        for row in study["failure_modes"]
        for member, terms in row.get("ratings", {}).items()
        for factor, term in terms.items()
    }


def unrated_study(rows):
    failure_modes = [{"id": f"FM{number}", "name": f"Failure mode {number}"} for number in range(1, rows + 1)]
    return {"format": "riskroom-study", "version": 1, "title": "Live session", "failure_modes": failure_modes}


def nth_choice(number):
    """A failure mode, a factor and a term: a different cell for each number."""
    return f"FM{number // 3 + 1}", "SOD"[number % 3], str(number % 10 + 1)


def rating_body(failure_mode, factor, term):
    choice = {"failure_mode": failure_mode, "factor": factor, "term": term, "stamp": time.time_ns() // 1_000_000}
    return {"round": 1, "choices": [choice]}


def origin_of(url):
    return urlsplit(url)._replace(path="", query="").geturl()


def _body(response):
    assert response.ok, f"{response.request.method} {response.url}: {response.status_code} {response.text[:500]}"
    return response.json()
