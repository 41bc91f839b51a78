import json
import subprocess
import sys

import pytest
from support import run_command

APERY = "diag(1/((1-x-y)*(1-z-w)-x*y*z*w))"


def test_the_main_job(capsys):
    assert run_command(capsys, "coeff", APERY, "10^100", "--mod", "10007") == (0, "4451\n", "")


@pytest.mark.parametrize(
    ("arguments", "output"),
    [
        (["coeff", "1/(1-x-y)", "2,2", "--mod", "10^9+7", "3,1"], "6\n4\n"),
        (["coeff", "1/(1-x-2*y)", "3,0", "--vars", "y,x"], "8\n"),
        (["coeff", "1/(1-t2-2*t10)", "3,0"], "1\n"),
        (["coeff", APERY, "4", "--mod", "5", "--method", "paper"], "1\n"),
        (["terms", "-1/(1-t)", "3"], "-1, -1, -1\n"),
        (["terms", "y^2 = 1+t", "3", "--initial", "-1,-1/2"], "-1, -1/2, 1/8\n"),
        (["terms", "1/(1-x-y)", "2"], "1, 1\n1, 2\n"),
        (["terms", "catalan", "3", "--b-file"], "0 1\n1 1\n2 2\n"),
        (["terms", "catalan", "0"], ""),
        (["terms", "y = 1/(1-t)", "2", "--initial", "1"], "1, 1\n"),
    ],
)
def test_output(capsys, arguments, output):
    assert run_command(capsys, *arguments) == (0, output, "")


def test_json(capsys):
    assert json.loads(run_command(capsys, "terms", "1/(1-t/2)", 2, "--json")[1])["terms"] == [1, "1/2"]
    assert json.loads(run_command(capsys, "coeff", "catalan", 4, "--mod", 5, "--json")[1])["values"] == [4]


def test_a_formula_in_a_file(capsys, tmp_path):
    path = tmp_path / "f.txt"
    path.write_text("y^2 = 1-4*t\n")
    assert run_command(capsys, "terms", f"@{path}", 3, "--initial", 1)[1] == "1, -2, -2\n"
    path.write_text(f"1 + @{path}")
    assert "name itself" in run_command(capsys, "terms", f"@{path}", 3)[2]


def test_verbose_names_the_method(capsys):
    assert "by sections" in run_command(capsys, "coeff", "motzkin", "10^50", "--mod", 7, "--verbose")[2]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["coeff", "1/(1-t", "5", "--mod", "7"], 2, "column"),
        (["coeff", "y^2 = t", "5", "--mod", "7"], 2, "no power-series root"),
        (["coeff", "y^2 = 1+t", "5", "--mod", "7"], 2, "choose one"),
        (["coeff", "y = 1+t*y^2", "5", "--mod", "7", "--initial", "1,2"], 2, "fit no"),
        (["coeff", "sqrt(1+t)", "5", "--mod", "2"], 2, "denominator"),
        (["coeff", "catalan", "-5", "--mod", "7"], 2, "negative"),
        (["coeff", "catalan", "5,5", "--mod", "7"], 2, "1 entry"),
        (["coeff", "catalan", "5", "--mod", "1"], 2, "at least 2"),
        (["coeff", "catalan", "5", "--method", "paper"], 2, "prime modulus"),
        (["coeff", "1/(1-x-y)", "5,5", "--vars", "x"], 2, "leaves out y"),
        (["coeff", "apery", "5", "--initial", "1"], 2, "not one"),
        (["coeff", "diag(1/(1-x-y), [1])", "5"], 2, "one entry for each"),
        (["coeff", "ct(1/(1-x))", "5"], 2, "Laurent"),
        (["coeff", "catalan"], 2, "INDEX"),
        (["cofef"], 2, "did you mean coeff"),
        ([], 2, "COMMAND"),
        (["terms", "(1+x)^(10^12)", "5"], 3, "--max-degree"),
        (["terms", "catalan", "10^12"], 3, "--max-memory"),
        (["terms", "catalan", "1000", "--max-memory", "1K"], 3, "1,024 bytes"),
    ],
)
def test_bad_input_gets_one_message(capsys, arguments, status, message):
    found, output, error = run_command(capsys, *arguments)
    assert (found, output) == (status, "")
    assert error.startswith("christol: error: ")
    assert message in error


def test_a_small_job_reads_standard_input_and_imports_nothing_heavy():
    process = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "christol", "coeff", "-", "10^100", "--mod", "13"],
        input="y = 1 + t*y + t^2*y^2",
        capture_output=True,
        text=True,
        check=True,
    )
    assert 0 <= int(process.stdout) < 13
    assert not any(name in process.stderr for name in ("llvmlite", "tqdm", "sympy", "matplotlib"))


def test_the_limit_on_nesting_can_be_lifted(capsys):
    horner = "1+t*(" * 170 + "1" + ")" * 170
    status, _, error = run_command(capsys, "coeff", horner, 170)
    assert (status, "--max-nesting" in error) == (3, True)
    assert run_command(capsys, "coeff", horner, 170, "--max-nesting", 400) == (0, "1\n", "")
    assert "100,000 levels" in run_command(capsys, "coeff", "(" * 10**5 + "t" + ")" * 10**5, 1)[2]
