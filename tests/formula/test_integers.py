import pytest
from flint import fmpq

from christol._base.errors import InputError, LimitError
from christol._base.limits import limits
from christol._formula.integers import constant, parse_index, parse_integer
from christol._formula.parser import parse


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (" 007 ", 7),
        ("-3", -3),
        ("10^100", 10**100),
        ("10**100", 10**100),
        ("1e100", 10**100),
        ("1.25E+23", 125 * 10**21),
        ("10^{100}", 10**100),
        ("10¹⁰⁰", 10**100),
        ("2^64-1", 2**64 - 1),
        ("(3^70-1)/2", (3**70 - 1) // 2),
        ("(2+3)*(4+5)", 45),
        ("(5)", 5),
        ("1_000_000", 10**6),
        ("(-1)^(10^100+1)", -1),
    ],
)
def test_integer(text, value):
    assert parse_integer(text) == value


def test_million_digits():
    assert parse_integer("9" * 10**6) + 1 == parse_integer("9" * 10**6 + "+1") == parse_integer("1e1000000")


@pytest.mark.parametrize(
    "text",
    ["", "x", "1/2", "1.5", "4^(1/2)", "1/0", "0^-1", "1,2", "1.000", "1 000", "n=5", "0x10", "5!", "@f"],
)
def test_not_an_integer(text):
    with pytest.raises(InputError):
        parse_integer(text)


@pytest.mark.parametrize(
    "text", ["10^10^10", "1e99999999999", "9^9^9^9", "2^(10^400)", "10^6000000*10^6000000"]
)
def test_size_is_checked_first(text):
    with pytest.raises(LimitError, match="--max-digits"):
        parse_integer(text)


def test_limit_applies_to_literals():
    with limits(digits=5), pytest.raises(LimitError):
        parse_integer("123456")


@pytest.mark.parametrize("text", ["10^50,3^70", " (10^50, 3^70) ", "[1e50, 3**70]", "(10^50),(3^70)"])
def test_index(text):
    assert parse_index(text) == (10**50, 3**70)


@pytest.mark.parametrize("text", ["1,-2", "1,,2", "1,000,000", "()", "(1,2),(3,4)"])
def test_not_an_index(text):
    with pytest.raises(InputError):
        parse_index(text)


def test_constant():
    assert constant(parse("(1/2 + 1/3 - 1)^(-3)*5/7")) == fmpq(-1080, 7)
    assert constant(parse("0^0")) == 1
    assert [constant(parse(text)) for text in ("x - x", "sqrt(4)", "catalan")] == [None] * 3
