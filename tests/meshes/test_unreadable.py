"""A mesh file that cannot be read is refused with its reader's reason, and nothing is printed."""

import numpy as np
import pytest

from plita.errors import InputError
from plita.meshes.io import read_mesh


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("roof.off", "OBJ\n", "as off: Expected the first line to be `OFF`"),
        ("roof.msh", "$MeshFormat\n9.1 0 8\n$EndMeshFormat\n", "as gmsh: Need mesh format in"),
        ("roof.step", "ISO", "no known format"),
    ],
)
def test_the_reason_is_kept(name, text, reason, tmp_path, capfd):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=reason):
        read_mesh("roof", tmp_path / name, None, 1, np.eye(3)[0], False)
    assert capfd.readouterr() == ("", "")
