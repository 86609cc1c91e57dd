"""A large file is parsed in pieces, and where they are cut changes nothing."""

import polars as pl
import pytest

from clausework.inputs.files import bulk

TYPES = [pl.Categorical, pl.Float64, pl.Float64]
TEXT = b'title\nid,a,b\nC1,1.5,2\n\n"C,\n2",,-3\nC3,4\r\n"say ""x""",5,6\nC1,7,8'
ROWS = [("C1", 1.5, 2), (None, None, None), ("C,\n2", None, -3), ("C3", 4, None), ('say "x"', 5, 6), ("C1", 7, 8)]


@pytest.mark.parametrize("size", range(1, len(TEXT), 3))
def test_pieces_of_any_size_give_the_same_rows(size, monkeypatch):
    monkeypatch.setattr(bulk, "PIECE_BYTES", size)
    assert pl.DataFrame(bulk.parsed(TEXT, ",", 2, TYPES)).rows() == ROWS


@pytest.mark.parametrize("last", [b"C9,nan,1", b"C9,1 kN,1", b"C9,1,2,3"])
def test_a_late_cell_that_is_no_number_is_not_taken_for_an_empty_one(last, monkeypatch):
    monkeypatch.setattr(bulk, "PIECE_BYTES", 8)
    assert bulk.parsed(TEXT + b"\n" + last, ",", 2, TYPES) is None
