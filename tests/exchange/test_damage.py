"""A damaged task or table gives a result or a message, and nothing else."""

import re
from contextlib import suppress
from functools import cache

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from plita.errors import InputError
from plita.exchange.lira.comparison import compare
from plita.exchange.lira.export import write_task
from plita.exchange.lira.findings import findings, remarks
from plita.exchange.lira.tables import read_table
from tests.exchange.samples import RAFT, STRIP, solved, strip
from tests.exchange.test_tables import FORCES, HEADINGS, PLAIN, STANDARD, TASK, UNITS, lines, page, save

SEEDED = settings(
    phases=[Phase.generate],
    max_examples=120,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
WHOLE = strip(
    d0=STRIP[0] + "/ 39; 1: A; 2: B;",
    d1="41 1 1 2 6 7/ 44 1 2 3 7 8/ 41 1 11 4 12 9/ 42 1 4 5 9/ 42 1 5 10 9/ 10 2 4 5/ 56 3 5/ 51 4 10/ 10 5 10 13",
    d2="9 1 4 0/ 9 1 5 0/ 9 1 6 0",
    d3=STRIP[3] + " RO 2.5/ 2 S0 3e6 20 50/ 0 Mu 0.2/ 3 9 9 9 0 0 0/ 4 3 100/ 5 3e5 900 900 900",
    d4=STRIP[4] + "/ 2 0 0/ 2 1 0/ 4 1 -2",
    d5=STRIP[5] + "/ 3 1 2 3/ 11/ 8 1 2 3/ 12/ 13 1 2 3 4 5 6",
    d6="1 16 3 1 1/ 2 17 3 2/ 3 19 3 2 2/ 4 5 3 3/ 6 7 3 4/ 5 0 4 1",
    d7="1 2/ 2 2 4 1 1/ 3 5 0.2 0.2/ 4 1 0 2 1",
    d9="1 90",
    d14="6 3 0 0 0 0 -0.2 -0.2",
    d17="9 30",
    d19="1 1500 10 10",
)
ODD = ["", "0", "-1", "1", "2", "3", "7", "44", "0.5", "1e14", "1e-90", "1e999", "nan", "9" * 30, "²", "٣", "\0", "ы"]
ODD += ["/", "(", ")", "R", "R 1 99999999/", ";", ",", "\n", '"', "-", "|", "<", "<td colspan=9999>", "Z", "()", "1-C"]
DAMAGE = st.lists(st.tuples(st.integers(0, 10**6), st.sampled_from(ODD), st.integers(0, 2)), min_size=1, max_size=3)


def damaged(text, changes):
    """Each change puts something odd in the place of up to two words or marks."""
    words = re.findall(r"[\w.]+|\s+|.", text)
    for seed, odd, count in changes:
        at = np.random.default_rng(seed).choice([index for index, word in enumerate(words) if word.strip()])
        words[at : at + count] = [odd]
    return "".join(words)


@cache
def fields():
    return solved(TASK)


def read_and_compare(path):
    comparison = compare(fields(), read_table(path), 0.01)
    assert all(np.isfinite(finding.worst.share) for finding in findings(comparison))
    return remarks(comparison)


def test_the_whole_task_is_sound():
    assert solved(WHOLE).names == ("1", "2")


@SEEDED
@given(st.sampled_from([WHOLE, RAFT]), DAMAGE)
def test_damaged_tasks(text, changes):
    with suppress(InputError):
        solution = solved(damaged(text, changes)).solution
        assert np.isfinite(solution.displacements).all()
        assert not re.search("nan|inf", write_task(solution)[0].partition(")")[2])


def test_a_run_of_a_million_digits_is_refused():
    with pytest.raises(InputError, match="not a number"):
        solved(strip(d7="1" * 10**6 + "x"))


def test_a_task_that_is_cut_short_is_refused():
    for end in range(len(RAFT)):
        with pytest.raises(InputError):
            solved(RAFT[:end])


@SEEDED
@given(
    st.sampled_from([PLAIN + lines(FORCES), f"<pre>{UNITS}</pre>{page(STANDARD)}", UNITS + lines(STANDARD, " ")]),
    DAMAGE,
)
def test_damaged_tables(tmp_path, text, changes):
    (tmp_path / "a.csv").write_text(damaged(text, changes), "utf-8")
    with suppress(InputError):
        read_and_compare(tmp_path / "a.csv")


@pytest.mark.parametrize("name", ["a.xls", "a.xlsx"])
def test_damaged_workbooks(tmp_path, name):
    save(path := tmp_path / name, {"1": [HEADINGS["ru"][1:], *FORCES]})
    assert read_and_compare(path) == []
    whole, random = np.frombuffer(path.read_bytes(), np.uint8), np.random.default_rng(5)
    for _ in range(25):
        data = whole[: random.choice([len(whole), len(whole), random.integers(1, len(whole))])].copy()
        data[random.integers(0, len(data), 4)] = random.integers(0, 256, 4)
        path.write_bytes(data.tobytes())
        with suppress(InputError):
            read_and_compare(path)
