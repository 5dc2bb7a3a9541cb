from gettext import GNUTranslations

import pytest

from apps.languages.catalogue.extracting import Text, extract
from apps.languages.catalogue.faults import confusable_terms, faults_of
from apps.languages.catalogue.files import Catalogue

ROW, ROWS = Text("Row %(id)s", context="grid", files=["a.py"]), Text("%d row", "%d rows", files=["a.py"])
GERMAN = {ROW.key: ["Zeile %(id)s"], ROWS.key: ["%d Zeile", "%d Zeilen"]}


def test_texts_are_found_in_source_and_templates(tmp_path):
    (tmp_path / "apps").mkdir()
    (tmp_path / "templates").mkdir()
    (tmp_path / "apps/a.py").write_text('Wording("c", "One", "Many")\nTranslatable("Low", "risk")\n_(name)\n')
    (tmp_path / "templates/a.html").write_text(
        """{% translate "It's 5%" %}{% include "b" with c=_("Inner") %}"""
        "{% blocktranslate trimmed count n=1 %}\n A {{ n }}\n{% plural %}B {{ n }}{% endblocktranslate %}"
    )
    found = [(text.context, text.text, text.plural) for text in extract(tmp_path)]

    assert ("scale of severity", "Catastrophic", "") in found
    assert found[-5:] == [
        ("", "One", "Many"),
        ("risk", "Low", ""),
        ("", "It's 5%%", ""),
        ("", "Inner", ""),
        ("", "A %(n)s", "B %(n)s"),
    ]


@pytest.mark.parametrize(
    ("text", "forms", "fault"),
    [
        (ROW, [""], "not translated"),
        (ROW, ["Zeile"], "lacks %(id)s"),
        (ROW, ["%(id)s %(name)s"], "unknown %(name)s"),
        (ROW, ["%(id)s zu 5 %"], "stray %"),
        (ROW, ['Zeile "%(id)s"'], 'plain "'),
        (ROWS, ["%d Zeile", ""], "2 form"),
        (ROWS, ["%d Zeile", "%s Zeilen"], "without a name"),
        (Text("{count} left"), ["{Zahl} übrig"], "lacks {count}"),
        (Text('<a href="%(url)s">Go</a>'), ['<a href="%(url)s">Los'], "HTML tags"),
    ],
)
def test_a_broken_translation_is_found(text, forms, fault):
    assert fault in " ".join(faults_of(text, forms))


def test_two_terms_of_a_factor_may_not_read_alike():
    assert confusable_terms({("scale of severity", label): ["Schwer"] for label in ("Major", "Severe")})


def test_a_catalogue_is_compiled_and_sound_until_the_source_or_its_file_changes(tmp_path):
    catalogue = Catalogue("de", tmp_path)
    catalogue.update([ROW, ROWS], GERMAN)
    with catalogue.mo.open("rb") as file:
        compiled = GNUTranslations(file)
    assert (compiled.pgettext("grid", ROW.text), compiled.ngettext("%d row", "", 0)) == ("Zeile %(id)s", "%d Zeilen")
    assert catalogue.faults([ROW, ROWS]) == []
    assert "'%d row' is no longer used" in catalogue.faults([ROW])

    written = catalogue.po.read_text("utf-8")
    catalogue.po.write_text(written.replace("Zeilen", "Reihen"), "utf-8")
    assert catalogue.faults([ROW, ROWS]) == ["django.mo is out of date"]

    catalogue.po.write_text(written.replace("msgctxt", "#, fuzzy\nmsgctxt"), "utf-8")
    catalogue.update([ROW, ROWS])
    assert catalogue.faults([ROW, ROWS]) == ["'Row %(id)s' is not translated"]
