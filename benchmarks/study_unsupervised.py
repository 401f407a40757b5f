"""Runs Santos's experiments on a public set, and writes their sections of the report.

.venv/bin/python -m benchmarks.study_unsupervised DATA activity/hapt report.html --people 8
"""

import argparse
from pathlib import Path
from time import process_time

from hbp_engine.lab.study import santos
from hbp_engine.lab.study.progress import quiet
from hbp_engine.lab.study.recordings import by_person, load
from hbp_engine.reports.printed.markup import page


def main() -> None:
    """Study every other person, so that the second half can check what the first shaped."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("name", help="activity/hapt, activity/wisdm or gait/tug")
    parser.add_argument("report", type=Path)
    parser.add_argument("--people", type=int, default=8, help="in each half")
    parser.add_argument("--half", type=int, choices=(1, 2), default=2)
    parser.add_argument("--published", action="store_true", help="repeat as often as the thesis")
    arguments = parser.parse_args()
    people = by_person(load([arguments.data / arguments.name], people=2 * arguments.people))
    half = [each for own in list(people.values())[arguments.half - 1 :: 2] for each in own]
    began = process_time()
    body = santos.sections(half, quiet, santos.PUBLISHED if arguments.published else santos.QUICK)
    arguments.report.write_text(page(arguments.name, *body), encoding="utf-8")
    print(f"{len(half)} recordings in {process_time() - began:.0f} s of processor time")


if __name__ == "__main__":
    main()
