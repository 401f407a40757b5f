"""Everyday motion, activities, gait and steps."""

import io
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.io import loadmat

from .clones import Clone, G, Recording, motion, table

_HAPT_LABELS = [
    "walking",
    "stairs_up",
    "stairs_down",
    "sitting",
    "standing",
    "lying",
    "stand_to_sit",
    "sit_to_stand",
    "sit_to_lie",
    "lie_to_sit",
    "stand_to_lie",
    "lie_to_stand",
]
_HAPT_LEFT_OUT = (2, 4, 9, 10, 12, 13, 18, 20, 24)
_WISDM_LABELS = {
    "A": "walking",
    "B": "running",
    "C": "stairs",
    "D": "sitting",
    "E": "standing",
    "M": "kicking",
}
_NURSES = ("6D", "7E", "83", "8B", "DF", "EG")


def hapt(clone: Clone) -> Iterator[Recording]:
    """A phone at the waist, at 50 Hz, with activities and transitions."""
    spans = table(next(clone.texts(r"HAPT.*/labels\.txt"))[1], sep=" ", header=None).to_numpy()
    found = clone.texts(r"HAPT.*/gyro_exp(\d\d)")
    gyroscopes = {match[1]: table(text, sep=" ", header=None) for match, text in found}
    for match, text in clone.texts(r"HAPT.*/acc_exp(\d\d)_user(\d\d)"):
        session, user = match.groups()
        if int(user) not in _HAPT_LEFT_OUT:
            rows = table(text, sep=" ", header=None).to_numpy() * G
            labels = np.full(len(rows), "", object)
            for _, _, code, first, last in spans[spans[:, 0] == int(session)]:
                labels[first - 1 : last] = _HAPT_LABELS[code - 1]
            frame = motion(np.arange(len(rows)) / 50, rows, gyroscopes[session], labels)
            yield Recording(
                "activity/hapt",
                f"U{user}_{session}",
                frame,
                {"subject": f"U{user}", "placement": "waist"},
            )


def wisdm(clone: Clone) -> Iterator[Recording]:
    """A watch, nominally at 20 Hz. The times are reconstructed."""
    for match, text in clone.texts(r"train/data_(\d+)_accel_watch"):
        if int(match[1]) % 3:
            rows, subject = (
                table(text.replace(";", ""), header=None).drop_duplicates(),
                f"S{match[1]}",
            )
            frame = motion(
                np.arange(len(rows)) / 20, rows[[2, 3, 4]], label=rows[1].map(_WISDM_LABELS)
            )
            yield Recording(
                "activity/wisdm", subject, frame, {"subject": subject, "placement": "wrist"}
            )


def tug(clone: Clone) -> Iterator[Recording]:
    """Timed Up and Go tests, with a phone and a watch."""
    for match, text in clone.texts(r"/s(\d\d)_(\d\d)_(s[pw])\.csv"):
        number, take, device = match.groups()
        if int(number) % 3:
            rows, placement = table(text).iloc[::2], "pocket" if device == "sp" else "wrist"
            frame = motion(
                rows.timestamp / 1e3, rows.iloc[:, :3], rows.iloc[:, 3:6], rows.label.str.lower()
            )
            yield Recording(
                "gait/tug",
                f"S{number}_{take}_{device}",
                frame,
                {"subject": f"S{number}", "placement": placement},
            )


def oxford(clone: Clone) -> Iterator[Recording]:
    """Walks with foot switches. The set's own validation walks are left out."""
    found = clone.texts(r"data/([A-Z]\w+_1)/stepcounter\.csv")
    contacts = {match[1]: table(text, header=None).to_numpy() for match, text in found}
    for number, (match, text) in enumerate(
        clone.texts(r"data/([A-Z]\w+_(\w+)_1)/accelerometer\.csv")
    ):
        rows = table(text, header=None).dropna().to_numpy(float)
        rows = rows[:: max(1, round(0.02e9 / np.median(np.diff(rows[:, 0]))))]
        steps = int((np.diff(contacts[match[1]][:, 1:3], axis=0) == 1).sum())
        # At any other cadence, a foot switch had failed.
        if 1.3 < steps / ((rows[-1, 0] - rows[0, 0]) / 1e9) < 2.3:
            frame = motion(rows[:, 0] / 1e9, rows[:, 2:5])
            yield Recording(
                "steps/oxford",
                f"walk{number:02}",
                frame,
                {"placement": "pocket", "carried": match[2].lower(), "steps": steps},
            )


def bangle(clone: Clone) -> Iterator[Recording]:
    """Logs of two minutes or more. Their own clocks restart, and the rate is a fixed 12.5 Hz."""
    for number, (_, text) in enumerate(clone.texts(r"^data/.*\.csv")):
        cells = table(text, usecols=range(4)).apply(pd.to_numeric, errors="coerce")
        rows = cells.dropna().to_numpy(float)
        if len(rows) > 1500 and number % 3:
            frame = motion(np.arange(len(rows)) / 12.5, rows[:, 1:] / 8192 * G)
            yield Recording("everyday/bangle", f"log{number:02}", frame, {"placement": "wrist"})


def nurses(clone: Clone) -> Iterator[Recording]:
    """An Empatica E4 on hospital shifts of ten minutes or more: 32 Hz, in 1/64 g, up to 2 g."""
    seen = set()
    for match, text in clone.texts(r"/((\w\w)_\d+)/ACC\.csv"):
        if match[2] in _NURSES and text.count("\n") >= 32 * 600 and hash(text) not in seen:
            seen.add(hash(text))
            rows = table(text, header=None, skiprows=2).dropna().to_numpy(float)
            frame, hours = (
                motion(np.arange(len(rows)) / 32, rows / 64 * G),
                round(len(rows) / 32 / 3600, 3),
            )
            yield Recording(
                "free_living/nurses",
                match[1],
                frame,
                {"subject": f"N{match[2]}", "placement": "wrist", "hours": hours},
            )


def mobgap(clone: Clone) -> Iterator[Recording]:
    """The lower back at 100 Hz. The index lists the reference system's bouts, in m/s and s."""
    for match, blob in clone.blobs(r"^example_data/data/lab/(\w+)/(\d+)/data\.mat"):
        subject = match[1] + match[2]
        tests = loadmat(io.BytesIO(blob), simplify_cells=True)["data"]["TimeMeasure1"]
        for test, trials in tests.items():
            for take, trial in trials.items():
                back = trial["SU"]["LowerBack"]
                bouts = trial["Standards"]["INDIP"].get("ContinuousWalkingPeriod", [])
                bouts = [bouts] if isinstance(bouts, dict) else bouts
                details: dict[str, object] = {"subject": subject, "placement": "waist"}
                for column, key in (("speed", "WalkingSpeed"), ("start", "Start"), ("end", "End")):
                    details[column] = " ".join(f"{bout[key]:.2f}" for bout in bouts)
                times = np.arange(len(back["Acc"])) / 100
                frame = motion(times, back["Acc"] * G, np.radians(back["Gyr"]))
                yield Recording("gait/mobgap", f"{subject}_{test}_{take}", frame, details)


ALL = (hapt, wisdm, tug, oxford, bangle, nurses, mobgap)
