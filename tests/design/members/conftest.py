import pytest

from plita.design.codes.en1992 import materials as en1992
from plita.design.codes.en1992.code import En1992
from plita.design.codes.snip import materials as snip84
from plita.design.codes.snip.code import Snip
from plita.design.codes.sp63 import materials as sp63
from plita.design.codes.sp63.code import Sp63
from plita.design.members import Materials
from plita.design.settings import DesignSettings


def materials(code, concrete, steel):
    return Materials(DesignSettings(code, concrete, steel, cover=(0.03, 0.03), bar=(0.012, 0.012)))


@pytest.fixture
def en():
    return materials(En1992(), en1992.concrete("C30/37"), en1992.steel("B500"))


@pytest.fixture
def sp():
    return materials(Sp63(), sp63.concrete("B25"), sp63.steel("A400"))


@pytest.fixture
def snip():
    return materials(Snip(), snip84.concrete("B20"), snip84.steel("A-III"))


@pytest.fixture(params=["en", "sp", "snip"])
def any_code(request):
    return request.getfixturevalue(request.param)
