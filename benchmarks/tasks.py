"""Measures taught tasks on WEDA-FALL's daily movements, and false ones in everyday wear.

.venv/bin/python -m benchmarks.tasks DATA
"""

import argparse
import csv
import json
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from hbp_engine import InputError, Profile
from hbp_engine.cli.taught import blocks_of
from hbp_engine.detectors.tasks.library import TaskLibrary
from hbp_engine.detectors.tasks.model import Model, TaskOptions, learn
from hbp_engine.detectors.tasks.spotter import Spotter, TaskSpan
from hbp_engine.detectors.tasks.takes import summarise
from hbp_engine.findings import MotionBlock
from hbp_engine.sources.files import read_file
from hbp_engine.sources.recording import ReadOptions
from hbp_engine.units import HOUR

Blocks = list[MotionBlock]
Person = dict[str, list[Blocks]]
STRETCH, AROUND = 300, 15


def read(folder: Path) -> list[tuple[dict[str, str], Blocks]]:
    """Give each recording that is not of a fall."""
    options = ReadOptions(Profile(placement="wrist"))
    with (folder / "index.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row.get("fall", "0") == "0"]
    return [(row, blocks_of(read_file(str(folder / row["file"]), options))) for row in rows]


def spot(model: Model, blocks: Blocks) -> list[TaskSpan]:
    """Give the tasks found in one stream."""
    spotter = Spotter(model, 0)
    found = [episode for block in blocks for episode in spotter.add(block, model.lessons)]
    return found + spotter.finish()


def named(model: Model, blocks: Blocks) -> str | None:
    """Give the task that is found for longest."""
    seconds: dict[str, float] = defaultdict(float)
    for episode in spot(model, blocks):
        seconds[episode.name] += episode.until - episode.since
    return max(seconds, key=seconds.__getitem__, default=None)


def measure(
    people: Sequence[Person], wear: list[Blocks], options: TaskOptions
) -> dict[str, object]:
    """Teach two takes of each task. The everyday wear is shared out among the people."""
    alone, hidden, false, hours, spent = [], [], [], [], 0.0
    for number, person in enumerate(people):
        library, own = TaskLibrary(), wear[number :: len(people)]
        for name, takes in person.items():
            for take in takes[:2]:
                try:
                    library.add(name, summarise(take, 0))
                except InputError as error:
                    print(f"{name}: {error}")
        model = learn(library, options)["wrist"]
        for at, (name, takes) in enumerate(person.items()):
            other = own[at % len(own)]
            for take in takes[2:5]:
                joined = [*other[:AROUND], *take, *other[AROUND : 2 * AROUND]]
                stream = [replace(x, start=n, offset=0, fresh=False) for n, x in enumerate(joined)]
                alone.append(named(model, take) == name)
                hidden.append(named(model, stream) == name)
        began = time.process_time()
        false.append(sum(len(spot(model, stretch)) for stretch in own))
        spent += time.process_time() - began
        hours.append(sum(map(len, own)) / HOUR)
    return {
        "people": len(people),
        "takes": len(alone),
        "right": round(float(np.mean(alone)), 3),
        "right_amid_other_motion": round(float(np.mean(hidden)), 3),
        "hours": round(sum(hours), 1),
        "false_an_hour": round(sum(false) / sum(hours), 2),
        "false_an_hour_at_worst": round(float(np.max(np.divide(false, hours))), 2),
        "percent_of_a_core": round(100 * spent / sum(hours) / HOUR, 3),
    }


def main() -> None:
    """Print the figures of each method, for each half of the people."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    data = parser.parse_args().data
    subjects: dict[str, Person] = defaultdict(lambda: defaultdict(list))
    for row, blocks in read(data / "falls/weda"):
        subjects[row["subject"]][row["task"]].append(blocks)
    enough = ({n: x for n, x in subjects[key].items() if len(x) >= 3} for key in sorted(subjects))
    people = [person for person in enough if len(person) >= 3]
    wear = [
        blocks[at : at + STRETCH]
        for _, blocks in read(data / "everyday/bangle")
        for at in range(0, len(blocks), STRETCH)
    ]
    for options in (TaskOptions(), TaskOptions("published")):
        for half, chosen in (("development", people[::2]), ("other", people[1::2])):
            print(options.method, half, json.dumps(measure(chosen, wear, options)), flush=True)


if __name__ == "__main__":
    main()
