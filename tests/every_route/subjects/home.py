from apps.digests.models import Subscription
from apps.projects.models import Project, Role
from apps.projects.shelving import move_to_bin
from tests.every_route.roles import ACCOUNTS, ADMINISTRATORS, ANYONE, FACILITATOR, MEMBERS, each, operations

RIGHTS = {
    **each("workspace", "search", GET=ACCOUNTS),
    **each("workspace", "tasks", GET=ANYONE - {"anonymous"}),
    **each("workspace", "figures", GET=MEMBERS & ACCOUNTS),
    **each("workspace", "archive unarchive", POST=FACILITATOR),
    **each("workspace", "bin", GET=ACCOUNTS, POST=ACCOUNTS),
    **each("workspace", "all_projects", GET=ADMINISTRATORS, POST=ADMINISTRATORS),
    **each("digests", "choose", POST=ACCOUNTS),
    **each("digests", "stop", GET=ANYONE, POST=ANYONE),
    **operations("all_figures tasks search bin", GET=ACCOUNTS),
    **operations("figures", GET=MEMBERS),
    **operations("archive unarchive move_to_bin restore_from_bin", POST=FACILITATOR),
    **operations("binned", DELETE=FACILITATOR),
}
QUERIES = {"workspace:search": {"q": "FM1"}, "api:search": {"search": "FM1"}}


def furnish(scene):
    user = scene.cast.facilitator.user
    project = Project.objects.create(title="Old line", scale_document="1-10")
    move_to_bin(project.members.create(key="M1", name="facilitator", role=Role.FACILITATOR, user=user))
    return {"binned_id": str(project.pk), "stop_secret": Subscription.objects.get_or_create(user=user)[0].secret}
