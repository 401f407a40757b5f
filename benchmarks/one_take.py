"""Scores the search from one take on real wrist motion.

OMP_NUM_THREADS=1 .venv/bin/python -m benchmarks.one_take DATA_FOLDER

The constants were chosen on every other subject, beginning with the first.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from time import process_time

import numpy as np

from hbp_engine.detectors.tasks.one_take import Framer, Match, Matcher, Method, Template, template
from hbp_engine.findings import MotionBlock
from hbp_engine.lab.recordings import blocks, entries, recording
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.subsequence import least_median
from hbp_engine.units import HOUR

from .arguments import data_folder

RATE = MotionBlock.RATE
Person = Mapping[str, Sequence[Array]]
"""The takes of each task."""
Finder = Callable[[Mapping[str, Template], Array], list[Match]]


def seconds(samples: Array) -> list[MotionBlock]:
    """Make one unbroken stream, so that nothing gives a splice away."""
    cut = samples.reshape(-1, RATE, 3)
    return [MotionBlock(n, "", "wrist", n, 0, not n, a, a, a) for n, a in enumerate(cut)]


def streamed(method: Method, templates: Mapping[str, Template], samples: Array) -> list[Match]:
    """Search as the home does."""
    matcher = Matcher(templates, method)
    return [match for block in seconds(samples) for match in matcher.add(block)] + matcher.finish()


def published(templates: Mapping[str, Template], samples: Array) -> list[Match]:
    """Take the best of the whole stream, with no threshold."""
    found = []
    for name, take in templates.items():
        frames, ages = Framer(take.parts).add(samples)
        times = len(samples) / RATE - ages
        if best := least_median(np.abs(np.array(take.frames)[:, -1:] - frames[:, -1])):
            found.append(Match(name, times[best.start], times[best.stop - 1]))
    return found


def trials(person: Person, everyday: Array, find: Finder) -> Iterator[tuple[str, str, bool]]:
    """Teach each task's first take, and search a stream for each later round of takes.

    It holds a take of every task, each after 20 s of everyday motion. With the task's own take cut
    out it is a stream that lacks it, but has the same person's other movements.
    """
    rng = np.random.default_rng(0)
    taught = {task: template(seconds(takes[0])) for task, takes in person.items()}

    def filler(length: int) -> Array:
        start = rng.integers(len(everyday) - length * RATE)
        return everyday[start : start + length * RATE]

    for turn in (1, 2):
        order = [str(task) for task in rng.permutation(sorted(person))]
        pieces = {
            task: [filler(20), person[task][min(turn, len(person[task]) - 1)]] for task in order
        }
        for task in (task for task in order if turn < len(person[task])):
            one, own = {task: taught[task]}, pieces[task][1]
            before = [piece for other in order[: order.index(task)] for piece in pieces[other]]
            since = sum(map(len, before)) / RATE + 20
            stream = np.concatenate(
                [*(piece for each in pieces.values() for piece in each), filler(20)]
            )
            middles = [(match.since + match.until) / 2 - since for match in find(one, stream)]
            yield "found", task, any(0 <= middle <= len(own) / RATE for middle in middles)
            lacking = np.delete(stream, slice(int(since * RATE), int(since * RATE) + len(own)), 0)
            yield "false", task, bool(find(one, lacking))


def score(people: Mapping[str, Person], everyday: Array, name: str, find: Finder) -> None:
    """Print each figure for both halves of the people, with the tasks that go wrong most."""
    for half, title in enumerate(("development", "held out")):
        results: dict[str, list[bool]] = defaultdict(list)
        wrong: dict[str, Counter[str]] = defaultdict(Counter)
        for subject in sorted(people)[half::2]:
            for figure, task, result in trials(people[subject], everyday, find):
                results[figure].append(result)
                wrong[figure][task] += result != (figure == "found")
        for figure, each in results.items():
            worst = wrong[figure].most_common(4)
            print(f"{name}, {title}, {figure}: {sum(each)}/{len(each)} {np.mean(each):.3f} {worst}")


def hourly(people: Mapping[str, Person], days: Sequence[Array]) -> None:
    """Print the matches an hour in everyday motion, for two people's takes of each task."""
    templates = {
        f"{task} {subject}": template(seconds(takes[0]))
        for subject in sorted(people)[1:4:2]
        for task, takes in people[subject].items()
    }
    began, hours = process_time(), sum(map(len, days)) / RATE / HOUR
    counts = Counter(match.name for day in days for match in streamed("paced", templates, day))
    print(f"a template: {(process_time() - began) / hours / HOUR / len(templates):.4%} of a core")
    print(f"matches an hour, over {hours:.1f} h: {counts.total() / hours / len(templates):.2f}")
    print({name: round(counts[name] / hours, 2) for name in sorted(templates)})


def main(data: Path) -> None:
    """Print every figure."""

    def samples(entry: dict[str, str]) -> Array:
        return np.concatenate([block.acceleration for block in blocks(recording(entry))])

    people: dict[str, dict[str, list[Array]]] = defaultdict(lambda: defaultdict(list))
    for entry in entries(data, "falls/weda"):
        if entry["fall"] == "0":
            people[entry["subject"]][entry["task"]].append(samples(entry))
    days = [samples(entry) for entry in entries(data, "everyday/bangle")]
    everyday = np.concatenate(days)
    score(people, everyday, "paced", partial(streamed, "paced"))
    score(people, everyday, "median", partial(streamed, "median"))
    score(people, everyday, "as published", published)
    hourly(people, days)


if __name__ == "__main__":
    main(data_folder(__doc__))
