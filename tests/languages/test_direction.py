import pytest
from django.contrib.auth.models import AnonymousUser
from django.http import HttpResponse
from django.utils import translation

from apps.languages.choosing import readers_language
from apps.languages.direction import ordered_label, ordered_page

VISIBLE = str.maketrans("\u2066\u2069\u200f", "[]^")


def in_persian(html):
    with translation.override("fa"):
        return ordered_page(html).translate(VISIBLE)


@pytest.mark.parametrize(
    "figure", ["7 → 3", "3–7", "9 × 3 × 2 = 54", "-1", "−0.25", "2030-01-31", "10.2-A", "90%", "&lt;1%", "1/9–1/5"]
)
def test_a_figure_runs_from_the_left(figure):
    assert in_persian(f"<p>شدت {figure} است</p>") == f"<p>شدت [{figure}] است</p>"


@pytest.mark.parametrize(
    "html",
    [
        "<p>شدت 7 و 1/5 و 2.5 است</p>",
        "<p>شدت S 9 × O 3 و FM-1-2 است</p>",
        '<input value="3-7"><textarea>3-7</textarea><option>3-7</option><script>a = "<b>3-7"</script>',
        '<bdi>طول 3-7</bdi><p dir="auto">طول 3-7</p>',
    ],
)
def test_what_is_in_order_or_was_typed_is_left_alone(html):
    assert in_persian(html) == html


def test_a_count_or_a_date_stays_apart_from_the_name_before_it():
    assert in_persian("<p>RPN · 5 ردیف</p>") == "<p>RPN ·^ 5 ردیف</p>"
    assert in_persian("<p>RPN, ۲۹ آذر ۱۴۰۵</p>") == "<p>RPN, ^۲۹ آذر ۱۴۰۵</p>"
    assert in_persian("<p>با RPN، 5 ردیف</p>") == "<p>با RPN،^ 5 ردیف</p>"


@pytest.mark.parametrize(("language", "shown"), [("fa", "<p>[7 → 3]</p>"), ("de", "<p>7 → 3</p>")])
def test_only_a_right_to_left_page_is_changed(rf, language, shown):
    request = rf.get("/", headers={"Accept-Language": language})
    request.user = AnonymousUser()
    response = readers_language(lambda _request: HttpResponse("<p>7 → 3</p>"))(request)
    assert response.content.decode().translate(VISIBLE) == shown


def test_a_persian_label_of_a_chart_runs_from_the_right():
    with translation.override("fa"):
        assert ordered_label("RPN تا 80%") == "\u2067RPN تا \u206680%\u2069\u2069"
        assert ordered_label("FM1 Leak") == "FM1 Leak"
