"""Every example in the README, the manual, the help texts and the notebook runs, and prints what it says."""

import doctest
import importlib
import json
import os
import re
import shlex
import subprocess
import sys

import pytest
from support import ROOT, run_command

import christol
from christol._cli.commands import NAMES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def shell(command):
    program = f"{shlex.quote(sys.executable)} -m christol"
    script = f'christol() {{ {program} "$@"; }}\n' + command.replace("python3 run.py christol", "christol")
    return subprocess.run(
        ["bash", "-c", script], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ).stdout


@pytest.mark.skipif(os.name == "nt", reason="the examples are written for a POSIX shell")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page):
    names = {"christol": christol}
    for language, block in re.findall(
        r"^```(console|pycon)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S
    ):
        if language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(example, clear_globs=False).failed
            names = example.globs
            continue
        for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            found = shell(command)
            assert doctest.OutputChecker().check_output(expected, found, FLAGS), f"{command}\n{found}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.S)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("name", NAMES)
def test_examples_in_the_help(capsys, name):
    lines = importlib.import_module(f"christol._cli.commands.{name}").EXAMPLES.strip().splitlines()
    assert lines
    for line in lines:
        status, _, error = run_command(capsys, *shlex.split(line, comments=True)[1:])
        assert status in (0, 1), f"{line}\n{error}"


def test_the_notebook():
    notebook = json.loads((ROOT / "docs" / "tour.ipynb").read_text("utf-8"))
    names = {}
    cells = ["".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"]
    for cell in cells:
        exec(cell, names)
    assert len(cells) > 5
    assert isinstance(names["apery"], christol.Series)
