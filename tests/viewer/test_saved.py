"""results.vtu gives back what the run had."""

from dataclasses import fields, replace

import meshio
import numpy as np
import pytest

import plita
from plita.checks.design_report import Mode
from plita.errors import InputError
from plita.views import vtu
from plita.views.viewer.snapshot import take_snapshot
from plita.views.vtu import read_vtu, write_vtu


def assert_same(read, made):
    for name in (item.name for item in fields(made)):
        ours, theirs = getattr(read, name), getattr(made, name)
        if name == "cells":
            ours, theirs = (np.unique(np.c_[item.cells, item.surface], axis=0) for item in (read, made))
        if name == "maps":
            assert list(ours) == list(theirs)
            ours, theirs = (np.array(list(maps.values())) for maps in (ours, theirs))
        if name == "modes":
            assert [(mode.title, mode.value) for mode in ours] == [(mode.title, mode.value) for mode in theirs]
            ours, theirs = (np.array([mode.displacements for mode in modes]) for modes in (ours, theirs))
        if not isinstance(theirs, np.ndarray):
            assert ours == theirs
        elif name != "surface":
            np.testing.assert_allclose(ours, theirs, rtol=1e-6, atol=1e-30, err_msg=name)


def test_a_tank_with_a_beam_design_and_modes(tank, tmp_path):
    nodes = tank._outcome.analysis.fields.mesh.nodes
    outcome = replace(tank._outcome, modes=(Mode("Mode 1", "12 Hz", nodes / 4), Mode("Mode 2", "20 Hz", -nodes / 4)))
    write_vtu(tmp_path / "results.vtu", outcome)
    read = read_vtu(tmp_path / "results.vtu")
    assert_same(read, take_snapshot(outcome))
    np.testing.assert_allclose(read.modes[1].displacements, -read.places / 4, atol=1e-6)


def test_every_combination_with_lift_off_is_kept(footing, tmp_path):
    footing.write(tmp_path, report=False)
    read = read_vtu(tmp_path / "results.vtu")
    assert_same(read, footing._snapshot)
    assert read.values("p", "c22").min() == 0


def test_odd_names(tank_keys, tmp_path):
    names = ['a "b" <c> & d', "вода: Mx (kN·m/m)", "two\nlines", "two lines", "envelope max", "💧"]
    loads = {name: {"loads": [{"type": "pressure", "on": "roof", "value": n + 1}]} for n, name in enumerate(names)}
    del tank_keys["design"], tank_keys["combinations"]
    results = plita.load(tank_keys | {"cases": loads}).run()
    write_vtu(tmp_path / "results.vtu", results._outcome)
    assert_same(read_vtu(tmp_path / "results.vtu"), results._snapshot)


def test_vtk_reads_it_too(tank, saved):
    import pyvista

    grid = pyvista.read(saved / "results.vtu")
    np.testing.assert_allclose(grid["uls: Mx (kN·m/m)"], tank.values("Mx", "uls"), rtol=1e-6)
    assert bytes(grid.field_data["plita"]).startswith(b'{"format": 1')


@pytest.mark.parametrize("share", [0, 0.01, 0.5, 0.999])
def test_a_file_cut_short_is_refused(saved, tmp_path, share):
    data = (saved / "results.vtu").read_bytes()
    (tmp_path / "results.vtu").write_bytes(data[: int(share * len(data))])
    with pytest.raises(InputError, match=r"results\.vtu: is damaged"):
        read_vtu(tmp_path / "results.vtu")


def test_other_files_are_refused(tank, tmp_path, monkeypatch):
    path = tmp_path / "results.vtu"
    with pytest.raises(InputError, match="cannot be read"):
        read_vtu(path)
    meshio.write(path, meshio.Mesh(np.eye(3), [("triangle", [[0, 1, 2]])]))
    with pytest.raises(InputError, match="holds no results of Plita"):
        read_vtu(path)
    with monkeypatch.context() as later:
        later.setattr(vtu, "FORMAT", 2)
        write_vtu(path, tank._outcome)
    with pytest.raises(InputError, match="Update Plita"):
        read_vtu(path)
