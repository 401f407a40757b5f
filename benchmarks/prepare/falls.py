"""Staged falls, and the daily movements beside them. Every third person is left out."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .clones import Clone, G, Recording, motion, table


def _details(
    subject: str, placement: str, task: str, *, fall: bool, older: bool = False
) -> dict[str, object]:
    return {
        "subject": subject,
        "placement": placement,
        "task": task,
        "fall": int(fall),
        "older": int(older),
    }


def _onto(times: Any, rows: Any) -> Any:
    """Interpolate a gyroscope's rows, whose first column is its own time."""
    return np.column_stack([np.interp(times, rows[:, 0], rows[:, axis]) for axis in (1, 2, 3)])


def sisfall(clone: Clone) -> Iterator[Recording]:
    """At the waist, every fourth sample of 200 Hz."""
    for match, text in clone.texts(r"^(S[AE])(\d\d)/([DF]\d\d)_\w+_(R\d\d)\.txt"):
        group, number, task, take = match.groups()
        damaged = group + number == "SA01" and task in ("D01", "D02")
        if int(number) % 3 and not damaged:
            rows = table(text.replace(";", ""), header=None).dropna().to_numpy(float)[::4]
            rotation = np.radians(rows[:, 3:6] * 4000 / 65536)
            frame = motion(np.arange(len(rows)) / 50, rows[:, :3] / 256 * G, rotation)
            details = _details(
                group + number, "waist", task, fall=task[0] == "F", older=group == "SE"
            )
            yield Recording("falls/sisfall", f"{group}{number}_{task}_{take}", frame, details)


def weda(clone: Clone) -> Iterator[Recording]:
    """A Fitbit on the wrist, at about 50 Hz."""
    found = clone.texts(r"/50Hz/(\w+/U\d\d_R\d\d)_gyro\.csv")
    gyroscopes = {match[1]: table(text).to_numpy(float) for match, text in found}
    for match, text in clone.texts(r"/50Hz/((\w+)/U(\d\d)_(R\d\d))_accel\.csv"):
        key, task, number, take = match.groups()
        if int(number) % 3:
            rows = table(text).to_numpy(float)
            frame = motion(rows[:, 0], rows[:, 1:], _onto(rows[:, 0], gyroscopes[key]))
            details = _details(
                f"U{number}", "wrist", task, fall=task[0] == "F", older=int(number) > 20
            )
            yield Recording("falls/weda", f"U{number}_{task}_{take}", frame, details)


def mobifall(clone: Clone) -> Iterator[Recording]:
    """A phone in a trouser pocket, at about 85 Hz."""

    def read(text: str) -> Any:
        rows = table(text.split("@DATA")[1].strip(), header=None).dropna().to_numpy(float)
        return rows / [1e9, 1, 1, 1]

    found = clone.texts(r"/(\w{3})_gyro_(\d+)_(\d+)\.txt")
    gyroscopes = {match.groups(): read(text) for match, text in found}
    for match, text in clone.texts(r"/(\w{3})_acc_(\d+)_(\d+)\.txt"):
        task, number, take = match.groups()
        if int(number) % 3:
            rows, gyroscope = read(text), gyroscopes.get(match.groups())
            rotation = None if gyroscope is None else _onto(rows[:, 0], gyroscope)
            details = _details(
                f"S{number}", "pocket", task, fall=task in ("FOL", "FKL", "BSC", "SDL")
            )
            frame = motion(rows[:, 0], rows[:, 1:], rotation)
            yield Recording("falls/mobifall", f"S{number}_{task}_{take}", frame, details)


def fallalld(clone: Clone) -> Iterator[Recording]:
    """Trials of 20 s, every fifth sample of 238 Hz. The first device hangs from the neck."""
    for match, text in clone.texts(r"^FallAllD/S(\d\d)_D(\d)_A(\d+)_(T\d\d)_A\.dat"):
        number, device, task, take = match.groups()
        if int(number) % 3:
            placement = {"1": "chest", "2": "wrist", "3": "waist"}[device]
            rows = table(text, header=None).to_numpy(float)[::5]
            frame = motion(np.arange(len(rows)) * 5 / 238, rows * 0.000244 * G)
            details = _details(f"S{number}", placement, f"A{task}", fall=int(task) > 100)
            yield Recording(
                f"falls/fallalld_{placement}", f"S{number}_A{task}_{take}", frame, details
            )


ALL = (sisfall, weda, mobifall, fallalld)
