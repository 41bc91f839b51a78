"""Formulas from the OEIS and other systems, from their text to their terms."""

import pytest
from support import shared_rows

import christol


@pytest.mark.filterwarnings("ignore::christol._formula.ReadingWarning")
@pytest.mark.parametrize("row", shared_rows("as_typed"), ids=lambda row: f"{row['syntax']}-{row['oeis']}")
def test_terms(row):
    initial = [int(term) for term in row["initial"]] if "initial" in row else None
    series = christol.series(row["text"], initial=initial)
    if row["role"] == "diagonal":
        series = series.diagonal()
    assert series.terms(6) == [int(term) for term in row["terms"][:6]]
