"""What tests of every app share: the cast, small studies, and a stand-in for waiting on the worker."""

import os
from dataclasses import dataclass

import pytest
from django.test import Client
from django.urls import reverse

from apps.accounts.models import User
from apps.engine.examples import EXAMPLES
from apps.exchange.study_import import import_study
from apps.projects.access import GUEST_SEATS
from apps.projects.invitations import create_invitation, join
from apps.projects.models import Member, Project
from apps.projects.team import add_member
from apps.rankings.models import Run
from apps.rankings.worker import jobs
from apps.ratings.ballots import save_choices, submit_ballot
from apps.ratings.choices import Choice
from apps.ratings.rounds import open_round_of


def missing(what):
    """Skips for want of a browser or a service, except in CI, where nothing may skip."""
    if os.environ.get("CI"):
        pytest.fail(what)
    pytest.skip(what)


def example(slug):
    return EXAMPLES[slug].document()


def small_study(rows=3, **fields):
    """A worksheet FM1, FM2, … that nobody has rated. Imported, it has round 1 open and blind."""
    failure_modes = [{"id": f"FM{number}", "name": f"Failure {number}"} for number in range(1, rows + 1)]
    return {"format": "riskroom-study", "version": 1, "title": "Brake line", "failure_modes": failure_modes, **fields}


@dataclass
class Cast:
    facilitator: Member
    rater: Member
    observer: Member
    guest: Member
    outsider: User

    @property
    def project(self):
        """As it is stored now."""
        return Project.objects.get(pk=self.facilitator.project_id)

    def url(self, route, *arguments):
        return reverse(route, args=[self.facilitator.project_id, *arguments])


def make_cast(document):
    users = {
        name: User.objects.get_or_create(username=name)[0] for name in ("facilitator", "rater", "observer", "outsider")
    }
    facilitator = import_study(users["facilitator"], document)
    return Cast(
        facilitator=facilitator,
        rater=add_member(facilitator, username="rater"),
        observer=add_member(facilitator, username="observer", role="observer"),
        guest=join(create_invitation(facilitator), "guest"),
        outsider=users["outsider"],
    )


def client_of(who):
    """A client signed in as a user or a member, or holding a guest's seat."""
    client = Client()
    if isinstance(who, Member) and who.is_guest:
        session = client.session
        session[GUEST_SEATS] = {str(who.project_id): who.guest_secret}
        session.save()
    else:
        client.force_login(who.user if isinstance(who, Member) else who)
    return client


def rate(member, ratings, submit=True):
    """`ratings` is `{"FM1": (9, 3, 4)}`, in the order of the scale's factors; None leaves a gap."""
    member.project.refresh_from_db()
    codes = member.project.scale.codes
    choices = [
        Choice(key, code, term)
        for key, terms in ratings.items()
        for code, term in zip(codes, terms, strict=True)
        if term is not None
    ]
    number = open_round_of(member.project).number
    save_choices(member, number, choices)
    if submit:
        submit_ballot(member, number)


def finish_runs():
    """Does the worker's job here and now. The browser and system tests use the real worker."""
    for run in Run.objects.filter(status=Run.Status.QUEUED).order_by("created_at"):
        jobs.execute(run.pk)
