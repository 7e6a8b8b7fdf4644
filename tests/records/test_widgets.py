import pytest
from django.forms import Select
from django.test.html import parse_html

from records.widgets import FlatSelect

CHOICES = [("", "Any"), (7, "Seven"), ('"><b>', "<i>R&D</i>")]


@pytest.mark.parametrize("value", [None, "", 7, "7", '"><b>', "absent"])
def test_a_flat_select_is_drawn_as_djangos_own(value):
    attrs = {"id": "id_n", "aria-invalid": "true", "disabled": True, "required": False}
    ours, theirs = (
        kind({"class": "a&b"}, CHOICES).render("n", value, attrs) for kind in (FlatSelect, Select)
    )

    assert parse_html(ours) == parse_html(theirs)
