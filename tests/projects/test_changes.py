import pytest

from apps.projects.changes import changing
from apps.projects.errors import Conflict
from apps.ratings.study import current_study


def test_what_was_read_during_a_refused_change_is_not_shown_after_it(cast):
    project = cast.project

    def refused_halfway():
        with changing(project):
            project.failure_modes.filter(key="FM1").update(name="Never saved")
            assert current_study(project).failure_modes[0].name == "Never saved"
            raise Conflict("No")

    with pytest.raises(Conflict):
        refused_halfway()
    assert current_study(project).failure_modes[0].name == "Failure 1"
