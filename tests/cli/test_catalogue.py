import json

from support import run_command


def test_the_list_has_every_entry(capsys):
    lines = run_command(capsys, "catalogue")[1].splitlines()
    entries = json.loads(run_command(capsys, "catalogue", "--json")[1])["entries"]
    assert [line.split()[0] for line in lines] == [entry["name"] for entry in entries]
    assert sum(line.startswith("walks_") for line in lines) == 19 * 4


def test_an_entry_shows_its_definition_and_its_indexing(capsys):
    output = run_command(capsys, "catalogue", "A144045")[1]
    assert all(part in output for part in ("rook3d", "diag(", "n + 1 in the OEIS"))
    assert run_command(capsys, "catalogue", "catlan")[0] == 2
