from apps.engine.study.titles import row_titles, short_item

from .studies import row, study


def test_a_repeated_name_gets_as_much_of_its_item_as_tells_it_apart():
    places = [
        ("Drive › Upbox › Gears", "Wearing"),
        ("Drive › Dropbox › Gears", "Wearing"),
        ("Engine › Belts", "wearing"),
        ("", "Wearing"),
        ("Engine › Tank", "Leaking"),
        ("Engine › Tank", "Leaking"),
    ]
    rows = [
        row(id, a=(1, 1, 1)) | {"item": item, "name": name} for id, (item, name) in zip("ABCDEF", places, strict=True)
    ]
    assert row_titles(study(*rows)) == {
        "A": "Upbox › Gears: Wearing",
        "B": "Dropbox › Gears: Wearing",
        "C": "Belts: wearing",
    }


def test_an_item_is_shortened_from_the_left_by_whole_levels():
    item = "Power train › Upbox › Gears"
    assert [short_item(item, length) for length in (27, 26, 5, 4)] == [item, "… Upbox › Gears", "… Gears", "… Gea…"]
