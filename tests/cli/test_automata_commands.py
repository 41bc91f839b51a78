import io
import json

import pytest
from support import run_command

import christol

DELANNOY = "diag(1/(1-x-y-x*y))"


def as_json(capsys, *arguments):
    status, output, _ = run_command(capsys, *arguments, "--json")
    return status, json.loads(output)


def test_automaton_in_json(capsys):
    status, data = as_json(capsys, "automaton", "catalan", "--mod", "2")
    assert (status, data["outputs"], data["transitions"]) == (0, [1, 1, 0], [[1, 0], [1, 2], [2, 2]])
    assert {"version", "base", "order", "tracks", "start"} < set(data)
    assert (
        json.loads(run_command(capsys, "automaton", "catalan", "--mod", "2", "--format", "json")[1]) == data
    )


def test_summary(capsys):
    status, output, _ = run_command(
        capsys, "automaton", "catalan", "--mod", "2", "--base", "4", "--order", "msd"
    )
    assert status == 0
    assert output.startswith("3 states, base 4, msd first")


@pytest.mark.parametrize("name", ["saved.json", "saved.txt"])
def test_a_saved_automaton_is_the_same_series(capsys, tmp_path, name):
    path = tmp_path / name
    assert run_command(capsys, "automaton", "1/(1-x-2*y)", "--mod", "3", "-o", str(path))[0] == 0
    assert run_command(capsys, "equal", "1/(1-x-2*y)", f"@{path}", "--mod", "3")[0] == 0
    assert run_command(capsys, "equal", f"@{path}", "1/(1-x-y)", "--mod", "3")[0] == 1


def test_an_automaton_on_standard_input(capsys, monkeypatch):
    text = christol.series("catalan", 5).zero_set().to_walnut()
    assert (
        run_command(capsys, "automaton", "catalan", "--mod", "5", "--level-set", "0", "--format", "walnut")[1]
        == text
    )
    monkeypatch.setattr("sys.stdin", io.StringIO(text))
    assert run_command(capsys, "terms", "-", "5") == (0, "0, 0, 0, 1, 0\n", "")


def test_residues(capsys):
    status, data = as_json(capsys, "residues", DELANNOY, "--mod", "3", "--frequencies")
    assert status == 0
    assert data == {
        "modulus": 3,
        "first_index": {"0": "1", "1": "0"},
        "frequencies": {"0": "1", "1": "0"},
        "infinitely_often": [0, 1],
        "never": [2],
    }
    assert as_json(capsys, "residues", "1/(1-x-y)", "--mod", "3")[1]["first_index"]["0"] == "1,2"
    assert run_command(capsys, "residues", "3 + 11*t", "--mod", "13")[1].endswith("never: 1, 2, 4..10, 12\n")


def test_equal(capsys):
    assert as_json(capsys, "equal", "diag(1/(1-x-y))", "1/sqrt(1-4*t)", "--mod", "35") == (
        0,
        {"modulus": 35, "equal": True},
    )
    status, data = as_json(capsys, "equal", "1/(1-t)", "1/(1-t) + 5*t^100", "--mod", "15")
    assert (status, data["index"], data["values"]) == (1, "100", [1, 6])
    assert as_json(capsys, "equal", "y^2 = 1-4*t", "-sqrt(1-4*t)", "--initial", "-1", "--mod", "5")[0] == 0
    assert as_json(capsys, "equal", "x^2*y", "0", "--vars", "y,x", "--mod", "5")[1]["index"] == "1,2"


def test_lucas_and_representation(capsys):
    assert as_json(capsys, "lucas", DELANNOY, "--mod", "7") == (0, {"modulus": 7, "lucas": True})
    assert as_json(capsys, "lucas", "catalan", "--mod", "5")[1]["index"] == "5"
    status, data = as_json(capsys, "representation", DELANNOY, "--mod", "5")
    assert (status, data["version"], data["matrices"]) == (0, 1, [[[1]], [[3]], [[3]], [[3]], [[1]]])


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["automaton", "catalan"], 2, "needs a modulus"),
        (["automaton", "catalan", "--mod", "6"], 2, "prime powers 2 and 3"),
        (["automaton", "catalan", "--mod", "5", "--format", "png"], 2, "-o FILE"),
        (["automaton", "catalan", "--mod", "5", "--format", "dot", "--json"], 2, "-o FILE"),
        (["automaton", "motzkin", "--mod", "23", "--max-states", "10"], 3, "--max-states"),
        (["automaton", "motzkin", "--mod", "23", "--order", "msd", "--format", "svg"], 3, "readable"),
        (["equal", "-", "-", "--mod", "5"], 2, "only one"),
    ],
)
def test_refusals(capsys, arguments, status, message):
    found, output, error = run_command(capsys, *arguments)
    assert (found, output) == (status, "")
    assert message in error
