import re

import pytest

import plita
from plita.checks.results import CheckKind
from plita.errors import InputError
from plita.messages import Message, joined, with_unit
from plita.views.languages import Words

from .catalogues import extracted, read
from .untranslated import english, english_in, texts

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


def test_the_report_of_a_template_holds_no_english():
    """It names the parts, the cases and their combinations. The mesh is too coarse."""
    spectrum = {"type": "en-1998", "ag": 0.2, "ground": "C", "q": 1.5}
    tank = {"diameter": 8, "height": 4, "wall": "200 mm", "base": "fixed", "liquid": {"level": 3.5}}
    tank |= {"code": "en-1992", "concrete": "C30/37", "steel": "B500", "cover": "30 mm", "bar": "12 mm"}
    quake = {"loads": [{"type": "earthquake", "direction": "x", "mass": {"liquid": 1}, "spectrum": spectrum}]}
    results = plita.load({"round-tank": tank, "cases": {"сейсмика": quake}, "mesh": {"size": 4}}).run()
    assert results.warnings and results.summary["references"]
    assert any("сейсмика" in name for name in results.summary["results"])
    seen = list(texts(results, "ru"))
    assert english_in(seen) == {}
    assert seen[seen.index('"wall"') - 2] == "стена"  # the table of the names that a file must use


def test_the_report_of_a_users_model_holds_no_english():
    """A raft that a column punches, with a rib, on a borehole. All the names are the user's."""
    raft = {"corners": [[0, 0, 0], [6, 0, 0], [6, 6, 0], [0, 6, 0]], "thickness": 0.2}
    member = {"material": "бетон", "width": 0.4, "height": 0.4}
    force = {"type": "point", "at": [3, 3, 3], "force": [0, 0, -700]}
    model = {
        "materials": {"бетон": {"class": "B25"}},
        "surfaces": {"плита": raft | {"material": "бетон", "bedding": {"from_soil": "winkler"}}},
        "beams": {
            "колона": member | {"line": [[3, 3, 0], [3, 3, 3]]},
            "ребро": member | {"line": [[0, 0, 0], [6, 0, 0]]},
        },
        "soil": {"level": 1, "pressure": 50, "layers": [{"thickness": 20, "unit_weight": 18, "E": "20 MPa"}]},
        "cases": {
            "вага": {"kind": "weight", "loads": [{"type": "self_weight"}, force]},
            "зайве": {"loads": [{"type": "pressure", "on": "плита", "value": 1}]},
        },
        "combinations": {"I": {"factors": {"вага": 1.1}}, "II": {"factors": {"вага": 1}, "kind": "long_term"}},
        "design": {"code": "sp-63", "steel": "A500", "cover": "30 mm", "bar": "16 mm"},
        "checks": {"settlement": {"limit": "80 mm"}},
        "cuts": {"А": {"line": [[0, 3, 0], [6, 3, 0]]}},
        "mesh": {"size": 1.5, "estimate": False},
    }
    results = plita.load(model).run()
    checks = {check["check"]: check["ok"] for check in results.summary["checks"]}
    assert not checks["punching"] and "settlement" in checks
    assert results.summary["unchecked"] and len(results.summary["design"]["members"]) == 2
    assert english_in(texts(results, "uk")) == {}
    assert results._outcome.advice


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
    results = plita.load(model).run()
    seen = set(texts(results, "ru"))
    assert {"Model {title}", "roof", "wall", "snow"} <= seen
    assert not {"покрытие", "стена", "снег"} & seen
    assert {"Structural", "Envelope", "sheet"} <= set(english_in(texts(results, "en")))  # the search does find English


def test_an_unknown_language_is_refused(wall, tmp_path):
    with pytest.raises(InputError, match="Use en, ru or uk"):
        wall.write(tmp_path, language="de")
    assert list(tmp_path.iterdir()) == []
