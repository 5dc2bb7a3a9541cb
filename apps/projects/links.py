"""Secret links as pages show them: an address that other devices can reach, and its QR code."""

from collections.abc import Iterable
from dataclasses import dataclass
from urllib.parse import urlsplit

import segno
from django.http import HttpRequest

from apps.projects.invitations import invitation_url
from apps.projects.models import Invitation, Project, Role


@dataclass(frozen=True)
class Link:
    url: str
    invitation: Invitation | None = None

    @property
    def qr_code(self) -> str:
        return segno.make(self.url, micro=False).svg_data_uri(light="#fff", border=3, omitsize=True)

    @property
    def is_local(self) -> bool:
        return urlsplit(self.url).hostname in ("localhost", "127.0.0.1", "::1")


def links_of(request: HttpRequest, invitations: Iterable[Invitation]) -> list[Link]:
    return [Link(invitation_url(request, invitation), invitation) for invitation in invitations]


def link_for_raters(request: HttpRequest, project: Project) -> Link | None:
    invitation = project.invitations.usable().filter(role=Role.RATER, seat=None).first()
    return Link(invitation_url(request, invitation), invitation) if invitation else None
