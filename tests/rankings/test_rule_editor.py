import re
from itertools import product

import pytest

from apps.engine.study.mamdani_rules import MONOTONE_RULES, PUBLISHED_RULES, rule_inversions
from apps.rankings.runs import latest_runs, start_run
from tests.helpers import client_of, finish_runs, make_cast
from tests.rankings.pages import agreed_study, get, words

pytestmark = pytest.mark.django_db


def fields(table, **changes):
    return {f"rule-{s}-{o}-{d}": table[s][o][d] for s, o, d in product(range(5), repeat=3)} | changes


def test_the_editor_marks_just_the_rules_where_a_worse_rating_lowers_the_risk(cast):
    page = get(cast.facilitator, cast.url("rankings:rules"), table="published")
    marked = re.findall(r'id="rule-(\d)-(\d)-(\d)" data-risk="\d+" class="inverted"', page.text)
    assert {tuple(map(int, rule)) for rule in marked} == {
        tuple(step["rule"]) for step in rule_inversions(PUBLISHED_RULES)
    }
    assert "At 29 steps" in words(page)
    assert "never lowers the risk" in words(get(cast.facilitator, cast.url("rankings:rules")))


def test_a_saved_table_ranks_with_the_other_options_kept_until_it_is_removed():
    cast = make_cast(agreed_study((5, 5, 5)))
    start_run(cast.facilitator, "mamdani", {"shape": "triangular"})
    finish_runs()

    def save(data):
        client_of(cast.facilitator).post(cast.url("rankings:save_rules"), data)
        finish_runs()
        run = latest_runs(cast.project)["mamdani"]
        return run.options["rules"], run.options["shape"], round(run.result["ranking"][0]["score"], 1)

    assert save(fields(MONOTONE_RULES, **{"rule-2-2-2": 2})) == ("custom", "triangular", 2)
    assert 'id="rule-2-2-2" data-risk="2" class="inverted"' in get(cast.rater, cast.url("rankings:rules")).text
    assert save({"remove": "yes"}) == ("monotone", "triangular", 7)
    assert cast.project.mamdani_rules is None


def test_a_bad_rule_is_named_and_nothing_is_saved(cast):
    data = fields(MONOTONE_RULES, **{"rule-4-1-0": 11})
    page = client_of(cast.facilitator).post(cast.url("rankings:save_rules"), data, follow=True)
    assert "Severity very high, occurrence low, chance of missing it almost none: Expected" in words(page)
    assert cast.project.mamdani_rules is None


def test_others_may_read_the_table_but_not_change_it(cast):
    assert "<select" not in get(cast.rater, cast.url("rankings:rules")).text
    assert client_of(cast.rater).post(cast.url("rankings:save_rules"), fields(PUBLISHED_RULES)).status_code == 403
