"""Where each data set comes from, and reading it out of a clone."""

import io
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

G = 9.80665

SOURCES = {
    "sisfall": ("Fall-Prevention-Team/sisfallData", "8352a0f"),
    "weda": ("joaojtmarques/WEDA-FALL", "392c0bf"),
    "mobifall": ("yehowlong/MobiAct_Dataset_v2.0-MobiFall_Dataset_v2.0", "673f41a"),
    "hapt": ("anas337/Human-Activity-Recognition-Using-Smartphones.github.io", "df97739"),
    "wisdm": ("Chrissi2802/WISDM---Biometric-time-series-data-classification", "09ef989"),
    "tug": ("GeoTecINIT/sp-sw-har-dataset", "1408d85"),
    "oxford": ("Oxford-step-counter/DataSet", "922cc0d"),
    "bangle": ("gfwilliams/step-count", "d4b015c"),
    "confidence": ("KEvanPutten/ML4QS", "a66af0f"),
    "shib": ("rymc/a-dataset-for-indoor-localization-using-a-smart-home-in-a-box", "27455f3"),
    "sphere": ("jasminepp/ADS", "103a634"),
    "tihm": ("abedidev/agitation-prediction", "f78d97b"),
    "studentlife": ("dadler6/info5610_studentlife", "ad5326c"),
    "nurses": ("ElvisHan2022/nurse-stress-analysis", "1f4ca0e"),
    "fallalld": ("Assistive-Technology-Create-Team/plumshum.github.io", "92138272"),
    "mobgap": ("mobilise-d/mobgap", "34aa8aeb"),
}
"""The GitHub repository and the commit that hold a copy of each data set."""


class CloneError(Exception):
    """A clone, or its commit, is missing."""


class Recording(NamedTuple):
    """One file to write, with its row of the index."""

    folder: str
    stem: str
    frame: Any
    details: dict[str, object]


@dataclass(frozen=True)
class Clone:
    """A repository at one commit. It needs no work tree."""

    git_dir: Path
    commit: str

    @classmethod
    def find(cls, clones: Path, name: str) -> Self:
        """Find a source's clone, which may be bare."""
        repository, commit = SOURCES[name]
        folder = clones / repository.replace("/", "+")
        if not (heads := sorted(folder.glob("**/HEAD"), key=lambda path: len(path.parts))):
            raise CloneError(f"{name} needs a clone of {repository}, from GitHub, in {folder}")
        return cls(heads[0].parent, commit)

    def blobs(self, pattern: str) -> Iterator[tuple[re.Match[str], bytes]]:
        """Give each file whose path holds the pattern."""
        for entry in self._git("ls-tree", "-rz", self.commit).decode().split("\0")[:-1]:
            details, path = entry.split("\t")
            if match := re.search(pattern, path):
                yield match, self._git("cat-file", "blob", details.split()[2])

    def texts(self, pattern: str) -> Iterator[tuple[re.Match[str], str]]:
        """Do the same for text files."""
        return ((match, blob.decode("utf-8-sig", "replace")) for match, blob in self.blobs(pattern))

    def _git(self, *words: str) -> bytes:
        command = ["git", "--git-dir", str(self.git_dir), *words]
        done = subprocess.run(command, capture_output=True, check=False)
        if done.returncode:
            raise CloneError(f"{self.git_dir}: {done.stderr.decode().strip()}")
        return done.stdout


def table(text: str, **options: Any) -> Any:
    """Read CSV into a data frame."""
    return pd.read_csv(io.StringIO(text), **options)


def motion(times: Any, acceleration: Any, rotation: Any = None, label: Any = None) -> Any:
    """Give a data frame in the plain format of motion, with its times from zero."""
    frame = pd.DataFrame(np.asarray(acceleration, float).round(2), columns=["ax", "ay", "az"])
    seconds = np.asarray(times, float)
    frame.insert(0, "time", (seconds - seconds[0]).round(3))
    if rotation is not None:
        frame[["gx", "gy", "gz"]] = np.asarray(rotation, float).round(2)
    if label is not None:
        frame["label"] = list(label)
    return frame
