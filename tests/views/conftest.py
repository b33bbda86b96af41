import pytest

import plita
from plita.views.report import output

from .untranslated import blank_pictures
from .wall import wall_keys


@pytest.fixture(scope="session")
def wall():
    return plita.load(wall_keys()).run()


@pytest.fixture(scope="session")
def written(wall, tmp_path_factory):
    """Every file of a run, but with blank pictures."""
    folder = tmp_path_factory.mktemp("wall")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(output, "rendering", blank_pictures)
        wall.write(folder)
    return folder
