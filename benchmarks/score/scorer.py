"""Reads the recordings, and replays them through the command."""

import csv
import gzip
import json
import subprocess
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Entry = dict[str, str]
"""A row of a data set's index, with the `path` of its file."""
Findings = list[dict[str, Any]]
Figures = dict[str, float]

_ANSWERS = ("label", "room")


class ScoreError(Exception):
    """The data is missing, or the command has failed."""


class Table(NamedTuple):
    """A recording, as text."""

    header: list[str]
    rows: list[list[str]]

    def column(self, name: str) -> NDArray[Any]:
        """Give one column."""
        at = self.header.index(name)
        return np.array([row[at] for row in self.rows])

    @property
    def times(self) -> NDArray[np.float64]:
        """The `time` column, in seconds."""
        return self.column("time").astype(float)

    def write(self, path: Path, *, answers: bool = False) -> str:
        """Write it as CSV, and give the path."""
        width = len(self.header) - (self.header[-1] in _ANSWERS and not answers)
        path.write_text("".join(f"{','.join(row[:width])}\n" for row in [self.header, *self.rows]))
        return str(path)


def read(entry: Entry) -> Table:
    """Read an entry's recording."""
    with gzip.open(entry["path"], "rt") as file:
        header, *rows = (line.split(",") for line in file.read().splitlines())
    return Table(header, rows)


@dataclass(frozen=True)
class Scorer:
    """The folder of recordings, and the command to score on them."""

    data: Path
    command: Sequence[str]
    only: str = ""

    def index(self, name: str) -> list[Entry]:
        """List a data set's recordings, such as those of `falls/sisfall`."""
        try:
            with (self.data / name / "index.csv").open(newline="") as file:
                rows = list(csv.DictReader(file))
        except OSError as error:
            raise ScoreError(f"{error.filename} cannot be read: see benchmarks.prepare") from error
        return [row | {"path": str(self.data / name / row["file"])} for row in rows]

    def sets(self, group: str) -> list[str]:
        """Name the chosen data sets of a group, such as `falls`."""
        if not self.data.is_dir():
            raise ScoreError(f"{self.data} is no folder: see benchmarks.prepare")
        found = (f"{group}/{path.parent.name}" for path in (self.data / group).glob("*/index.csv"))
        return sorted(name for name in found if self.only in name)

    def replay(
        self, tables: Iterable[Table], *options: str, taught: Sequence[Table] = ()
    ) -> list[Findings]:
        """Give the findings of each recording, replayed as a person of its own."""
        found: defaultdict[str, Findings] = defaultdict(list)
        with TemporaryDirectory() as name:
            folder = Path(name)
            if taught:
                lessons = (
                    t.write(folder / f"lesson{n}.csv", answers=True) for n, t in enumerate(taught)
                )
                self._run("teach", "--out", str(folder / "model"), *options, *lessons)
                options = (*options, "--model", str(folder / "model"))
            paths = [table.write(folder / f"{n}.csv") for n, table in enumerate(tables)]
            for line in self._run("replay", "--each", "--json", *options, *paths).splitlines():
                finding = json.loads(line)
                found[finding["file"]].append(finding)
        return [found[path] for path in paths]

    def replay_worn(self, entries: Sequence[Entry]) -> Iterator[tuple[Entry, Findings]]:
        """Replay recordings of worn devices, each at its own placement."""
        for placement in sorted({entry["placement"] for entry in entries}):
            chosen = [entry for entry in entries if entry["placement"] == placement]
            found = self.replay(map(read, chosen), "--placement", placement)
            yield from zip(chosen, found, strict=True)

    def _run(self, *words: str) -> str:
        done = subprocess.run([*self.command, *words], capture_output=True, text=True, check=False)
        if done.returncode:
            raise ScoreError(f"hbp {words[0]} failed: {done.stderr.strip()[-300:]}")
        return done.stdout


def of(findings: Findings, kind: str) -> Findings:
    """Give the findings of one kind."""
    return [each for each in findings if each["kind"] == kind]


def alerts(findings: Findings, kind: str | None = None) -> list[float]:
    """Give the times of the warnings and urgent alerts, of one kind or of all."""
    loud = (each for each in of(findings, "alert") if each["level"] != "notice")
    return [each["time"] for each in loud if kind in (None, each["value"])]


def timeline(findings: Findings, kind: str, times: NDArray[Any], clock: str) -> NDArray[Any]:
    """Give the value in force at each time: by `time` as shown live, by `since` as dated later."""
    changes = sorted(of(findings, kind), key=lambda each: each[clock])
    values = np.array(["unknown", *(each["value"] for each in changes)])
    return values[np.searchsorted([each[clock] for each in changes], times, side="right")]


def agreement(tables: Sequence[Table], found: Sequence[Findings], groups: dict[str, str]) -> float:
    """Give the share of labelled samples whose activity is named within the right group."""
    hits = []
    for table, findings in zip(tables, found, strict=True):
        said = timeline(findings, "activity", table.times, "since")
        pairs = zip(table.column("label"), said, strict=True)
        hits += [groups[label] == groups.get(name) for label, name in pairs if label in groups]
    return mean(hits)


def mean(values: Sequence[Any]) -> float:
    """Give a rounded mean."""
    return round(float(np.mean(values)), 3)


def median(values: Sequence[float]) -> float:
    """Give a rounded median."""
    return round(float(np.median(values)), 2)
