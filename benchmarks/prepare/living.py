"""Homes, rooms, body tags and places."""

import zlib
from collections.abc import Iterator
from typing import Any

import pandas as pd

from .clones import Clone, Recording, table

_TAGS = {
    "010-000-024-033": "ankle_left",
    "010-000-030-096": "ankle_right",
    "020-000-033-111": "chest",
    "020-000-032-221": "belt",
}
_TAG_LABELS = {
    "lying down": "going_down",
    "sitting down": "going_down",
    "on all fours": "on_all_fours",
    "sitting on the ground": "sitting_on_ground",
}
_TIHM_ENDS = "2019-06-15"
"""Every home is silent for two days from here."""
_TIHM_FEWEST_DAYS = 38


def confidence(clone: Clone) -> Iterator[Recording]:
    """Four radio tags on the body, of the first three people."""
    for match, text in clone.texts(r"ass3_rawdata/([A-C])(0\d)_parsed_raw_data\.csv"):
        rows = table(text).rename(columns={"timestamps": "timestamp"})
        columns = {
            "time": ((rows.timestamp - rows.timestamp[0]) / 1e7).round(3),
            "tag": rows.sensor_id.map(_TAGS),
            **{axis: rows[axis].round(3) for axis in "xyz"},
            "label": rows.activity_label.map(_tag_label),
        }
        yield Recording(
            "tags/confidence", match[1] + match[2], pd.DataFrame(columns), {"subject": match[1]}
        )


def _tag_label(label: str) -> str:
    return "standing_up" if label.startswith("standing up") else _TAG_LABELS.get(label, label)


def shib(clone: Clone) -> Iterator[Recording]:
    """A wristband heard by four receivers, whose names would give the rooms away."""
    for match, text in clone.texts(r"calibration/(\d+)-(\d)\.csv"):
        if int(match[1]) % 2:
            rows = table(text)
            since_epoch = pd.to_datetime(rows.timestamp, format="ISO8601") - pd.Timestamp(0)
            columns = {
                "time": since_epoch.dt.total_seconds().round(2),
                "source": rows.gateway.map(
                    lambda name: f"receiver_{zlib.crc32(name.encode()) % 97}"
                ),
                "rssi": rows.rssi,
                "room": rows.true_room,
            }
            frame = pd.DataFrame(columns).sort_values("time")
            yield Recording(
                "rooms/shib", f"P{match[1]}_{match[2]}", frame, {"day": rows.timestamp[0][:10]}
            )


def sphere(clone: Clone) -> Iterator[Recording]:
    """A wristband in a house of nine rooms, every fourth reading."""
    rooms = {match[1]: table(text) for match, text in clone.texts(r"^train/(\d+)/location_0\.csv")}
    for match, text in clone.texts(r"^train/(\d+)/acceleration\.csv"):
        if int(match[1]) % 2:
            wide = table(text).iloc[::4].drop(columns=list("xyz"))
            wide.columns = ["time", *(f"receiver_{number}" for number in range(4))]
            rows = wide.melt("time", var_name="source", value_name="rssi").dropna()
            rows = rows.sort_values("time").round(2).assign(room="")
            for span in rooms[match[1]].itertuples():
                rows.loc[rows.time.between(span.start, span.end), "room"] = span.name
            yield Recording("rooms/sphere", f"S{int(match[1]):02}", rows, {"day": match[1]})


def tihm(clone: Clone) -> Iterator[Recording]:
    """Every other home, from the busiest down, as a history export."""
    labels = table(next(clone.texts(r"Labels\.csv"))[1], dtype=str)
    agitated = labels[(labels.type == "Agitation") & (labels.date < _TIHM_ENDS)]
    homes = []
    for match, text in clone.texts(r"^activity/(\w+)\.csv"):
        rows = table(text, dtype=str).iloc[:, 1:3].set_axis(["place", "time"], axis=1)
        rows = rows.assign(time=pd.to_datetime(rows.time)).drop_duplicates()
        rows = rows[rows.time < _TIHM_ENDS]
        if rows.time.dt.date.nunique() >= _TIHM_FEWEST_DAYS:
            homes.append((match[1], rows))
    homes.sort(key=lambda home: (-len(home[1]), home[0]))
    for number, (home, rows) in list(enumerate(homes))[::2]:
        days = " ".join(sorted(set(agitated[agitated.patient_id == home].date.str[:10])))
        details = {"days": rows.time.dt.date.nunique(), "agitation": days}
        yield Recording("homes/tihm", f"home{number:02}", _history(rows), details)


def _history(rows: Any) -> Any:
    """Only triggers were recorded, so each turns off 30 s later, or just before the next."""
    names = rows.place.map(lambda p: p.replace("-", "_") if "door" in p else f"{p}_motion")
    following = rows.groupby("place").time.shift(-1).fillna(pd.Timestamp("2020"))
    off = (rows.time + pd.Timedelta("30s")).clip(upper=following - pd.Timedelta("500ms"))
    parts = [
        pd.DataFrame({"entity_id": "binary_sensor." + names, "state": state, "last_changed": times})
        for state, times in (("on", rows.time), ("off", off))
    ]
    frame = pd.concat(parts).sort_values(["entity_id", "last_changed"])
    frame["last_changed"] = frame.last_changed.dt.strftime("%Y-%m-%dT%H:%M:%S.%f").str[:-3] + "Z"
    return frame


def studentlife(clone: Clone) -> Iterator[Recording]:
    """Every other student's positions."""
    for match, text in clone.texts(r"^gps/gps_u(\d+)\.csv"):
        if int(match[1]) % 2:
            rows = table(text, index_col=False)[["time", "latitude", "longitude", "accuracy"]]
            yield Recording(
                "places/studentlife", f"U{match[1]}", rows.round(5), {"subject": f"U{match[1]}"}
            )


ALL = (confidence, shib, sphere, tihm, studentlife)
