import copy
from gettext import NullTranslations

import orjson
import pytest

from apps.engine.comparison import compare
from apps.engine.explain import explain
from apps.engine.methods import available_methods
from apps.engine.ranking import rank
from apps.engine.sentences import Wording, codes_of, say, worded
from tests.engine.studies import CASE_NAMES, case

LEFT = Wording("test.left", "%(names)s leaves %(where)s.", "%(names)s leave %(where)s.")
ROOM = Wording("test.room", "room %(number)s")


class Shouting(NullTranslations):
    def gettext(self, message):
        return message.replace(" and ", " AND ").replace("room", "ROOM")

    def ngettext(self, singular, plural, count):
        return (singular if count == 1 else plural).replace("leave", "LEAVE").replace("more", "MORE")


def stored(notes):
    return orjson.loads(orjson.dumps({"notes": notes, "note_codes": codes_of(notes)}))


def test_a_sentence_reads_as_english_and_takes_names_as_they_are():
    assert LEFT(names=["100%(x)s"], where=ROOM(number=1200), count=1) == "100%(x)s leaves room 1,200."
    assert copy.deepcopy(ROOM(number=1)).coded == {"code": "test.room", "parameters": {"number": 1}}


def test_a_stored_sentence_is_worded_again_in_another_language_down_to_its_lists():
    document = stored([LEFT(names=list("ABCDEFGHIJK"), where=ROOM(number=2), count=11), "Plain text."])

    assert document["notes"] == ["A, B, C, D, E, F, G, H and 3 more leave room 2.", "Plain text."]
    assert worded(document, "notes", Shouting()) == ["A, B, C, D, E, F, G, H AND 3 MORE LEAVE ROOM 2.", "Plain text."]


def test_a_sentence_without_a_known_code_stays_as_it_was_stored():
    unknown = {"summary": ["Of a later release."], "summary_codes": [{"code": "later", "parameters": {}}]}

    assert worded({"notes": ["Of room 1.0."]}, "notes", Shouting()) == ["Of room 1.0."]
    assert worded(unknown, "summary", Shouting()) == ["Of a later release."]


def test_two_wordings_cannot_share_a_code():
    with pytest.raises(ValueError, match=r"test\.room"):
        Wording("test.room", "another text")


@pytest.mark.parametrize("example", CASE_NAMES)
def test_every_sentence_of_the_engine_has_a_code_that_words_it_again(example):
    study = case(example)
    results = {method.key: rank(study, method.key) for method in available_methods(study.scale)}
    explanations = [explain(study, key, None, study.failure_modes[0].id) for key in results]

    for document in orjson.loads(orjson.dumps([*results.values(), *explanations, compare(results)])):
        for key, codes in (("notes", "note_codes"), ("summary", "summary_codes")):
            assert [say(coded) for coded in document.get(codes, [])] == document.get(key, [])
