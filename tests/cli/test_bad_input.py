"""Slips of a new user, and streams that fail, end in one message."""

import io
import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from support import run_command

import christol


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["--json", "terms", "catalan", "5"], 2, "the first word must be a command"),
        (["catalogue", "catlan"], 2, "did you mean catalan"),
        (["terms", "catalan", "5", "--mod", ""], 2, "the modulus is empty"),
        (["terms", "catalan", "5", "--max-memory", "lots"], 2, "--max-memory takes a number"),
        (["terms", "catalan", "5", "--max-seconds", "nan"], 2, "positive number"),
        (["automaton", "catalan", "--mod", "2", "--order", "-x"], 2, "'-x'"),
        (["coeff", "(1+x)^(1/1000003)", "10^100", "--mod", "7"], 3, "--max-memory"),
        (["terms", "1/(1-x^(10^30))", "5", "--max-degree", "inf"], 3, "no machine"),
        (["terms", "+".join(f"x{i}" for i in range(64)), "1"], 3, "single coefficients"),
        (["terms", f"@{os.devnull}", "1"], 2, f"{os.devnull} is empty"),
        (["coeff", "catalan", "10^100"], 3, "No modulus was given"),
        (["coeff", "apery", "10^100", "--mod", "2^61-1"], 3, "the prime is too large"),
    ],
)
def test_the_message_names_the_cause(capsys, arguments, status, words):
    found, output, message = run_command(capsys, *arguments)
    assert (found, output) == (status, "")
    assert words in message


@pytest.mark.parametrize(
    "limit", ["seconds=0.5", "seconds=inf", "memory=1.5G", "memory=10^400", "degree=inf"]
)
def test_spellings_of_a_limit(capsys, limit):
    assert run_command(capsys, "coeff", "apery", "10^100", "--mod", 13, f"--max-{limit}") == (0, "2\n", "")


@pytest.mark.parametrize(("arguments", "words"), [(["help"], "commands:"), (["help", "terms"], "--b-file")])
def test_help(capsys, arguments, words):
    with pytest.raises(SystemExit):
        run_command(capsys, *arguments)
    assert words in capsys.readouterr().out


def test_a_file_name_may_start_with_a_minus(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_command(capsys, "automaton", "catalan", "--mod", 2, "-o", "-a.json")
    run_command(capsys, "sweep", "terms", "-t", 2, "--primes", 3, "-o", "-b.jsonl")
    assert sorted(os.listdir()) == ["-a.json", "-b.jsonl"]


def test_a_terminal_without_unicode(capsys, monkeypatch):
    stream = io.TextIOWrapper(io.BytesIO(), "ascii")
    monkeypatch.setattr(sys, "stdout", stream)
    assert run_command(capsys, "coeff", "1/(1-\u03b2*t)", 1, "--parameters", "\u03b2")[0] == 0
    assert stream.buffer.getvalue().strip() == rb"\u03b2"


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk():
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "christol", "terms", "catalan", "3"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2
    assert done.stderr.startswith("christol: error: cannot write")
    assert done.stderr.count("\n") == 1


@pytest.mark.parametrize("options", [[], ["--mod", "5", "--method", "paper"]])
def test_verbose_names_the_method(capsys, options):
    assert "coefficients" in run_command(capsys, "coeff", "catalan", 5, "-v", *options)[2]


@pytest.mark.parametrize("form", [[], ["--minimal"], ["--inhomogeneous"]])
@pytest.mark.parametrize(
    ("formula", "ground"),
    [("motzkin", []), ("sqrt(1+x+y)", []), ("sqrt(1+a*t)", ["--extension", "a^2+1"])],
)
def test_a_saved_equation_is_read_by_verify_only(capsys, tmp_path, formula, ground, form):
    path, ring = tmp_path / "equation.json", ["--mod", 3, *ground]
    path.write_text(run_command(capsys, "equation", formula, *ring, *form, "--json")[1])
    assert run_command(capsys, "verify", formula, f"@{path}", *ring)[0] == 0
    assert run_command(capsys, "verify", f"({formula})^2", f"@{path}", *ring)[0] == 1
    assert "modulo 3" in run_command(capsys, "verify", "catalan", f"@{path}", "--mod", 5)[2]
    assert "only verify" in run_command(capsys, "terms", f"@{path}", 3, *ring)[2]


def test_only_an_exact_series_takes_another_modulus():
    reduced = christol.series(christol.series("catalan").subsequence(2, 1), mod=4)
    assert reduced.terms(3) == [1, 1, 2]
    with pytest.raises(christol.InputError, match="exact"):
        christol.series(reduced, mod=8)


def test_as_many_variables_as_the_limit_allows():
    series = christol.series(f"1/(1 - {' - '.join(f'x{i}' for i in range(64))})", mod=101)
    assert series[(1, 1, 1) + (0,) * 61] == 6


def test_a_limit_may_be_any_real_number():
    for limit in np.int64(10), Fraction(21, 2):
        with christol.limits(memory=limit), pytest.raises(christol.LimitError, match="10"):
            christol.series("catalan").terms(50)


def test_a_fault_is_not_reported_as_a_difference(capsys, monkeypatch):
    monkeypatch.setattr(christol.Series, "first_difference", lambda *_: 1 / 0)
    status, _, message = run_command(capsys, "equal", "catalan", "motzkin", "--mod", 2)
    assert status == 4
    assert "ZeroDivisionError" in message
    assert "Traceback" not in message


@pytest.mark.parametrize(
    "value", [10**5000, 1.5, np.array(3), object()], ids=lambda value: type(value).__name__
)
def test_wrong_types(value):
    series = christol.series("catalan", mod=5)
    for call in (
        series.coefficients,
        series.automaton().save,
        lambda value: series.terms(2, method=value),
        lambda value: series.automaton(order=value),
        lambda value: christol.series("catalan", variables=value),
        lambda value: christol.series("y^2 = 1 + t", initial=value),
        lambda value: christol.sweep("terms catalan 2", [5], plot_keys=value),
    ):
        with pytest.raises(christol.InputError):
            call(value)
