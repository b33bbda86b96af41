import re

import pytest

import plita
from plita.checks.results import CheckKind
from plita.errors import InputError
from plita.views.languages import Words, phrases

from .untranslated import untranslated


@pytest.mark.parametrize("kind", ["panel", "tank"])
def test_the_report_of_a_starter_is_translated_whole(kind):
    """On a mesh so coarse that it is warned of."""
    assert untranslated(plita.load(plita.starter(kind) | {"mesh": {"size": 1.5}}).run()) == []


def test_each_phrase_has_both_languages_and_keeps_its_blanks():
    for english, (russian, ukrainian) in phrases().items():
        blanks = [len(re.findall(r"\{\d*\}", text)) for text in (english, russian, ukrainian)]
        assert len(set(blanks)) == 1, english
        assert not re.search("[іїєґ]", russian) and not re.search("[ыэъё]", ukrainian), english


def test_units_and_capitals_carry_over_and_names_are_kept():
    words = Words("ru")
    assert words("Required steel (mm²/m)") == "Требуемая арматура (мм²/м)"
    assert words("Cut {}", "holds {}") == "Разрез holds {}"
    assert words.units("M = 5 kN·m/m; m = 2") == "M = 5 кН·м/м; m = 2"
    assert words("no such phrase") == "no such phrase"


def test_an_unknown_language_is_refused(wall, tmp_path):
    with pytest.raises(InputError, match="Use en, ru or uk"):
        wall.write(tmp_path, language="de")
    assert list(tmp_path.iterdir()) == []


def test_every_kind_of_check_has_its_name():
    assert [kind for kind in CheckKind if Words("ru")(kind) == kind] == []
