"""Helpers that several test modules share."""

import json
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHARED_DATA = ROOT.parent / "shared" / "data"


def shared_rows(name):
    """The rows of a file of known answers kept beside the repository, or none where it is absent."""
    path = SHARED_DATA / f"{name}.json"
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else []
