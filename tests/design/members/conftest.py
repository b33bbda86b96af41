import pytest

from plita.design.codes.en1992.code import En1992
from plita.design.codes.snip.code import Snip
from plita.design.codes.sp63.code import Sp63
from plita.design.settings import DesignSettings


def materials(code, concrete, steel):
    return DesignSettings(code, code.concrete(concrete), code.steel(steel, 0.012), (0.03, 0.03), (0.012, 0.012))


@pytest.fixture
def en():
    return materials(En1992(), "C30/37", "B500")


@pytest.fixture
def sp():
    return materials(Sp63(), "B25", "A400")


@pytest.fixture
def snip():
    return materials(Snip(), "B20", "A-III")


@pytest.fixture(params=["en", "sp", "snip"])
def any_code(request):
    return request.getfixturevalue(request.param)
