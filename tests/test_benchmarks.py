"""The data's recipe and the scorer, on a small repository made here in the form of a source's."""

import csv
import subprocess
import sys

import numpy as np
import pytest

from benchmarks.prepare import clones
from benchmarks.prepare.__main__ import convert
from benchmarks.score.falls import falls
from benchmarks.score.scorer import ScoreError, Scorer
from hbp_engine.simulator.motion import fall, lie, walk


@pytest.fixture
def source(tmp_path, monkeypatch):
    """FallAllD's layout, with one person's simulated fall and walk, and one who is left out."""
    repository = tmp_path / "clones" / "some+where"
    (repository / "FallAllD").mkdir(parents=True)
    stories = {"A101": np.concatenate([walk(9), fall(), lie(8)]), "A001": walk(20)}
    for person in ("S01", "S03"):
        for task, samples in stories.items():
            counts = (samples.repeat(5, axis=0) / clones.G / 0.000244).round()
            path = repository / "FallAllD" / f"{person}_D3_{task}_T01_A.dat"
            np.savetxt(path, counts, "%d", ",")
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for words in (["init"], ["add", "."], ["commit", "--message=Data"]):
        subprocess.run([*git, *words], check=True, capture_output=True)
    monkeypatch.setitem(clones.SOURCES, "fallalld", ("some/where", "HEAD"))
    return repository.parent


def test_a_source_is_converted_and_scored(source, tmp_path):
    data = tmp_path / "data"
    assert convert("fallalld", source, data) == {"falls/fallalld_waist": 2}
    with (data / "falls/fallalld_waist/index.csv").open() as file:
        index = [(row["subject"], row["fall"]) for row in csv.DictReader(file)]
    assert index == [("S01", "0"), ("S01", "1")]
    figures = falls(Scorer(data, [sys.executable, "-m", "hbp_engine"]))
    assert figures == {"fallalld_waist.caught": 1, "fallalld_waist.quiet": 1}


def test_what_is_missing_is_named(tmp_path):
    with pytest.raises(clones.CloneError, match="tihm needs a clone of abedidev"):
        convert("tihm", tmp_path, tmp_path)
    with pytest.raises(ScoreError, match=r"index\.csv cannot be read"):
        Scorer(tmp_path, ["hbp"]).index("homes/tihm")
