"""The preset scales, your saved ones, and a project's own."""

from django.db.models import QuerySet

from apps.api.base import ApiView, ProjectView, find, operation
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Data, Document, Json, Shape
from apps.engine.scales import PRESETS
from apps.engine.study.documents import ScaleFactor, ScaleObject
from apps.projects import models
from apps.projects.access import can_view
from apps.projects.saved_scales import save_scale


class Scale(Document):
    name = Json(str)
    top = Json(int)
    factors = Json(list[ScaleFactor], help_text="Each factor's terms go from the best to the worst.")


class SavedScale(Shape):
    id = Json(int)
    scale = Scale(source="document")


class ScaleToSave(Body):
    scale = Json(ScaleObject)


class ProjectScaleView(ProjectView):
    @operation(can_view, returns=Scale())
    def get(self) -> Data:
        """Read a project's scale in full, with the codes of its factors and terms."""
        return self.project.scale.to_object()


class PresetsView(ApiView):
    @operation(returns=Scale(many=True))
    def get(self) -> list[Data]:
        """List the preset scales. A study file or a project names one by its name."""
        return [scale.to_object() for scale in PRESETS.values()]


class SavedScalesView(ApiView):
    @operation(returns=SavedScale(many=True))
    def get(self) -> QuerySet[models.SavedScale]:
        """List your saved scales."""
        self.refuse_limited_token()
        return self.token.user.saved_scales.all()

    @operation(body=ScaleToSave, returns=SavedScale(), status=201)
    def post(self, body: Data) -> models.SavedScale:
        """Save a scale for reuse. It replaces your scale of the same name."""
        self.refuse_limited_token()
        return save_scale(self.token.user, body["scale"])


class OneSavedScaleView(ApiView):
    @operation()
    def delete(self, scale_id: int) -> None:
        """Delete a saved scale. Projects keep their own copies."""
        self.refuse_limited_token()
        find(self.token.user.saved_scales.all(), "saved scale", pk=scale_id).delete()


routes = [
    route(f"{PROJECT}scale/", ProjectScaleView, "scale"),
    route("scales/presets/", PresetsView, "presets"),
    route("scales/saved/", SavedScalesView, "saved_scales"),
    route("scales/saved/<int:scale_id>/", OneSavedScaleView, "saved_scale"),
]
