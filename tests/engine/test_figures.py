import random

import numpy as np
import pytest

from apps.engine.figures import rating_figure
from apps.engine.methods.shared import nearest
from apps.engine.scales import PRESETS


@pytest.mark.parametrize(("value", "text"), [(3.4812, "3.48"), (3.4968, "3.497"), (8.003, "8.003"), (6.999, "7")])
def test_a_value_takes_more_decimals_only_beside_a_threshold(value, text):
    assert rating_figure(value) == text


@pytest.mark.parametrize("scale", PRESETS.values(), ids=list(PRESETS))
def test_what_is_shown_has_the_same_nearest_term_and_severity_as_the_value(scale):
    generator = random.Random(0)
    for _ in range(300):
        value = generator.randint(21, 20 * scale.top - 1) / 20 + generator.uniform(-0.01, 0.01)
        shown = float(rating_figure(value, scale))
        assert scale.is_high_severity(shown) == scale.is_high_severity(value)
        for factor in scale.factors:
            of_value, of_shown = nearest(np.array([term.value for term in factor.terms]), np.array([value, shown]))
            assert of_shown == of_value
