"""Real sequences and far values, from the data kept beside the repository."""

import pytest
from support import shared_rows

from christol import series

SEQUENCES = shared_rows("sequences") + shared_rows("walks")
FAR = shared_rows("far_values")


@pytest.mark.parametrize("row", SEQUENCES, ids=lambda row: row["id"])
def test_first_terms_by_digits(row):
    terms = list(map(int, row["terms"]))
    assert series(row["series"]).terms(7) == terms[:7]
    for p in (2, 3, 5, 7):
        assert series(row["series"], p).terms(len(terms), method="dense") == [term % p for term in terms]


@pytest.mark.parametrize("row", FAR, ids=lambda row: f"{row['kind']}-{row['modulus']}")
def test_far_values(row):
    assert series(row["series"], row["modulus"])[row["index"]] == row["value"]
