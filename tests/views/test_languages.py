import re

import pytest

import plita
from plita.checks.results import CheckKind
from plita.errors import InputError
from plita.messages import Message, joined, with_unit
from plita.views.languages import Words

from .catalogues import extracted, read
from .untranslated import english, texts, untranslated

FIELD = re.compile(r"\{[^{}]*\}")
FOREIGN_LETTERS = {"ru": "[іїєґ]", "uk": "[ыэъё]"}


@pytest.fixture(scope="module")
def messages():
    return {(entry.context, entry.id) for entry in extracted() if entry.id}


@pytest.mark.parametrize("language", ["ru", "uk"])
def test_every_message_is_translated_with_the_same_fields(messages, language):
    """If this fails, run `make messages` and fill in the catalogues."""
    done = {(entry.context, entry.id): entry.string for entry in read(language) if entry.string and not entry.fuzzy}
    assert messages - set(done) == set()
    for context, text in messages:
        translation = done[context, text]
        assert set(FIELD.findall(translation)) == set(FIELD.findall(text)), text
        assert not english(FIELD.sub("0", translation)), translation
        assert not re.search(FOREIGN_LETTERS[language], translation), translation


def test_messages_are_found_in_code_calculations_pages_and_kinds(messages):
    assert {"Every check holds", "Effective depth", "Prepared by", "water level", *CheckKind} <= {
        m[1] for m in messages
    }


MODELS = {}


@pytest.mark.parametrize(("name", "language"), list(zip(MODELS, ["ru", "uk"] * 3, strict=False)))
def test_a_report_holds_no_english(name, language):
    assert untranslated(plita.load(MODELS[name]).run(), language) == {}


def test_english_that_slips_in_is_found(wall):
    """On the page, in the 3D view and in the workbook."""
    assert {"Structural", "Envelope", "sheet"} <= set(untranslated(wall, "en"))


def test_arguments_are_translated_but_the_users_text_stays():
    words = Words("ru", {"wall": Message("wall")})
    assert words(with_unit(Message("Required steel"), "mm²/m")) == "Требуемая арматура (мм²/м)"
    assert words(Message("Cut {name}", name="roof {0} {name}")) == "Разрез roof {0} {name}"
    assert words(joined(["wall", "roof", "m", CheckKind.PUNCHING], ", ")) == "стена, roof, m, продавливание"
    assert words.formula("M = 5 kN·m/m; m = 2") == "M = 5 кН·м/м; m = 2"
    assert words.clause("SP 22, Table 5.4") == "СП 22, табл. 5.4"
    assert words("no such {phrase}") == "no such {phrase}"


def test_an_id_tells_homonyms_apart():
    words = Words("uk")
    assert (words(Message("base")), words(Message("base", id="bars"))) == ("основа", "основна сітка")
    assert words(Message("base", id="any other")) == "основа"


def test_names_that_the_user_typed_are_not_translated():
    """Though they are words of the catalogue, and a template's names."""
    model = {
        "title": "Model {title}",
        "materials": {"concrete": {"class": "B25"}},
        "surfaces": {
            "roof": {"corners": [[0, 0, 0], [4, 0, 0], [4, 4, 0], [0, 4, 0]], "thickness": 0.2, "material": "concrete"}
        },
        "supports": [{"name": "wall", "line": [[0, 0, 0], [4, 0, 0]], "fix": "clamped"}],
        "cases": {"snow": {"loads": [{"type": "self_weight"}]}},
        "mesh": {"size": 2, "estimate": False},
    }
    seen = set(texts(plita.load(model).run(), "ru"))
    assert {"Model {title}", "roof", "wall", "snow"} <= seen
    assert not {"покрытие", "стена", "снег"} & seen


def test_an_unknown_language_is_refused(wall, tmp_path):
    with pytest.raises(InputError, match="Use en, ru or uk"):
        wall.write(tmp_path, language="de")
    assert list(tmp_path.iterdir()) == []
