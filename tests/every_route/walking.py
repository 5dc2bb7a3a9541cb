"""Real addresses for every route, in a project that has one of everything."""

from dataclasses import dataclass

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from apps.accounts.invitations import first_account_path, invite
from apps.accounts.models import AccountInvitation, ApiToken
from apps.accounts.tokens import create_token
from apps.exchange.uploads import keep_upload
from apps.projects.models import Member
from apps.rankings.runs import latest_runs
from tests.api.scene import Scene, make_scene
from tests.every_route import subjects
from tests.every_route.table import RIGHTS
from tests.helpers import client_of

READABLE = [name for name, methods in RIGHTS.items() if methods.get("GET")]
CSV = b"Failure mode,S,O,D\nLeak,7,3,4\n"


def site_routes(patterns=None, namespace=""):
    """`{name: pattern}` for all that the site answers."""
    routes = {}
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(entry, URLResolver):
            routes |= site_routes(entry.url_patterns, f"{entry.namespace}:" if entry.namespace else namespace)
        else:
            routes[f"{namespace}{entry.name}"] = entry.pattern
    return routes


@dataclass
class Walk:
    scene: Scene
    urls: dict

    @property
    def cast(self):
        return self.scene.cast

    def client(self, role):
        """It carries the role's session, and a token too if the role has an account."""
        if role == "anonymous":
            return Client()
        who = getattr(self.cast, role)
        client = client_of(who)
        if user := who.user if isinstance(who, Member) else who:
            client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {create_token(user, 'walk')}"
        return client

    def pages_for(self, role):
        """What the role can read inside the project, by route."""
        inside = (str(self.cast.facilitator.project_id), self.scene.ids["run_id"])
        readable = {name: self.urls[name] for name in READABLE if role in RIGHTS[name]["GET"]}
        return {name: url for name, url in readable.items() if any(part in url for part in inside)}


def make_walk(**scene_options):
    scene = make_scene(**scene_options)
    project, facilitator = scene.cast.project, scene.cast.facilitator
    runs, stability = latest_runs(project), project.runs.get(kind="stability")
    create_token(facilitator.user, "to revoke")
    invited = invite("Someone")
    ids = {
        "slug": "car-lamp",
        "row_id": project.failure_modes.get(key="FM1").pk,
        "upload_id": keep_upload(facilitator.user, SimpleUploadedFile("line.csv", CSV)).pk,
        "token_id": ApiToken.objects.filter(name="to revoke").last().pk,
        "user_id": scene.cast.outsider.pk,
        "provider_id": "company",
        "uidb36": "1",
        "key": "expired",
    }
    special_ids = {
        "projects:join": {"secret": project.invitations.first().secret},
        "projects:resume": {"secret": scene.cast.guest.guest_secret},
        "rankings:working_chart": {"run_id": runs["fwgm"].pk},
        "rankings:intervals": {"run_id": stability.pk},
        "accounts:revoke_invitation": {"invitation_id": AccountInvitation.objects.first().pk},
    }
    queries = {
        "ratings:cell": {"failure_mode": "FM1", "factor": "S"},
        "rankings:progress": {"run": runs["rpn"].pk},
        "rankings:intervals": {"method": "rpn"},
        "rankings:explain": {"failure_mode": "FM1"},
        "rankings:working_chart": {"failure_mode": "FM1", "chart": "curves"},
        "rankings:compare_runs": {"first": runs["rpn"].pk, "second": runs["fwgm"].pk},
        "rankings:bump": {"run": [runs["rpn"].pk, runs["fwgm"].pk]},
        **subjects.merged("QUERIES"),
    }
    urls = {"accounts:first_account": first_account_path(), "accounts:accept_invitation": invited}
    for name, pattern in site_routes().items():
        known = ids | scene.ids_for(name.removeprefix("api:")) | special_ids.get(name, {})
        if name.startswith("projects:"):
            known["member_id"] = scene.cast.guest.pk
        if name not in urls:
            arguments = {parameter: known[parameter] for parameter in pattern.regex.groupindex}
            urls[name] = reverse(name, kwargs=arguments, query=queries.get(name))
    return Walk(scene, urls)
