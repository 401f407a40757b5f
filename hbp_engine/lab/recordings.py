"""The folder of public recordings, read through the same signal path as a live stream."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import cast

from ..detectors.motion.streams import MotionDetector
from ..errors import InputError
from ..findings import MotionBlock
from ..monitor import Monitor
from ..profile import Placement, Profile
from ..runtime.playback import play
from ..sources.files import read_file
from ..sources.recording import ReadOptions, Recording


def entries(data: Path, name: str) -> Iterator[dict[str, str]]:
    """List a data set's index, such as that of `falls/sisfall`, adding each row's `path`."""
    try:
        with (data / name / "index.csv").open(newline="") as file:
            rows = list(csv.DictReader(file))
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from error
    return (row | {"path": str(data / name / row["file"])} for row in rows)


def recording(entry: dict[str, str]) -> Recording:
    """Read an entry's file."""
    profile = Profile(placement=cast("Placement", entry["placement"]))
    return read_file(entry["path"], ReadOptions(profile))


def blocks(motion: Recording) -> list[MotionBlock]:
    """Give the seconds that the detectors would see."""
    found = play(Monitor(Profile(), detectors=[MotionDetector]), [motion])
    return [finding for finding in found if isinstance(finding, MotionBlock)]
