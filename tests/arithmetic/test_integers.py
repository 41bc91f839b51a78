import random

import numpy as np
import pytest

from christol import InputError, LimitError
from christol._arithmetic.integers import chinese_remainder, digit_table, digits, integer_array, prime_powers


@pytest.mark.parametrize("base", [2, 3, 10007, 2**61 - 1])
def test_digits_rebuild_the_number(base):
    rng = random.Random(base)
    for number in [0, 1, base, base**900, base**900 - 1, rng.getrandbits(9000)]:
        found = digits(number, base)
        assert sum(digit * base**place for place, digit in enumerate(found)) == number
        assert all(0 <= digit < base for digit in found)
        assert not found or found[-1]


def test_digit_table_is_the_same_for_words_and_objects():
    rows = integer_array([[0, 17], [10**15, 3]])
    assert rows.dtype == np.int64
    assert (digit_table(rows, 7) == digit_table(rows.astype(object), 7)).all()


def test_prime_powers():
    large = 2**89 - 1
    found = prime_powers(2**100 * 1000003**2 * large**3)
    assert [(ring.p, ring.k) for ring in found] == [(2, 100), (1000003, 2), (large, 3)]


def test_moduli_that_are_refused():
    with pytest.raises(InputError, match="at least 2"):
        prime_powers(1)
    with pytest.raises(LimitError, match="factoring"):
        prime_powers((2**521 - 1) * (2**127 - 1))


def test_chinese_remainder():
    values = np.array([0, 5, 10**20 - 1], dtype=object)
    parts = [(values % m, m) for m in (2**20, 5**20)]
    assert chinese_remainder(parts).tolist() == values.tolist()
