import pytest

from plita.templates import names


@pytest.fixture(autouse=True)
def unlisted(monkeypatch):
    """Fails any test in which a template makes a name that cannot be translated."""
    missed = set()

    class Watched(dict):
        def get(self, name, default):
            if name not in self:
                missed.add(name)
            return super().get(name, default)

    monkeypatch.setattr(names, "_BY_NAME", Watched(names._BY_NAME))
    yield missed
    assert not missed, "add these to templates/names.py"


@pytest.fixture
def wide_facets(monkeypatch):
    """Lets mesh.size alone set the meridians of a shell of revolution, down to 24 of them."""
    monkeypatch.setattr("plita.meshes.revolved.WIDEST_FACET", 15)
