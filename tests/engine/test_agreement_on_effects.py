import pytest

from apps.engine.discussion.agreement import kendalls_w

from .studies import row, study

# The second effect is the disputed one, and governs no row.
VOTES = {"E1": (7, 6), "E2": (10, 4), "E3": (3, 4), "E4": (4, 5)}
EFFECTS = [{"id": id, "name": f"Effect {id}", "ratings": {"a": a, "b": b}} for id, (a, b) in VOTES.items()]


@pytest.mark.parametrize("causes", [1, 5])
def test_w_on_severity_counts_each_effect_once(causes):
    # Rank sums 7, 5.5, 2.5 and 5 lie 10.5 in squares from their mean; one tie takes 12 from 2² × 60.
    serious = [row(f"A{n}") | {"effect_ids": ["E1", "E2"]} for n in range(causes)]
    mild = row("B") | {"effect_ids": ["E3", "E4"]}
    given = study(*serious, mild, effects=EFFECTS, members=[{"id": "a"}, {"id": "b"}])
    assert kendalls_w(given)["S"] == pytest.approx(12 * 10.5 / 228)
