"""`hbp study`: compares methods on labelled recordings, and writes a report."""

import argparse
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from ..errors import HbpError, InputError
from ..profile import Placement
from ..reports.printed.markup import Markup, note, page
from ..wording import count, listing
from .arguments import Commands, add_spelling, spelling, whole_number
from .html_report import check_target, write_page

if TYPE_CHECKING:
    from ..lab.study.supervised import Comparison
    from ..lab.study.validation import Method

CLASSIFIERS = ("knn", "svm", "tree", "forest", "bayes", "adaboost")
"""The keys of `lab.study.classifiers.CLASSIFIERS`, which cannot be imported without the extra."""

_NEEDED = {"sklearn": "scikit-learn", "tqdm": "tqdm"}


def add_to(commands: Commands) -> None:
    """Add the command and its arguments."""
    parser = commands.add_parser(
        "study",
        help="compare methods on labelled recordings (needs the lab extra)",
        description="Compare classifiers and clusterings on labelled motion, in an HTML report. "
        "A folder's index.csv names each file's subject. Without one, the person is the file's "
        "name up to its first _ or dot: anna_1.csv and anna_2.csv are both anna's.",
    )
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="a labelled motion file, or a folder")
    add("--report", type=Path, default="study.html", metavar="FILE", help="default: %(default)s")
    experiments = ("supervised", "clustering", "all")
    add("--experiments", choices=experiments, default="all", help="default: %(default)s")
    add(
        "--placement",
        choices=get_args(Placement),
        default="pocket",
        help="where no index names it, and which to export; default: %(default)s",
    )
    add("--people", type=whole_number(1, 10**6), metavar="N", help="read only the first N people")
    add("--grid", choices=("quick", "full"), default="quick", help="how many settings to try")
    add("--quiet", action="store_true", help="draw no progress bars")
    group = parser.add_argument_group("supervised experiments", "The first choice is the default.")
    add = group.add_argument
    add("--features", choices=("home", "thesis"), default="home", help="the home's or Finocchio's")
    add("--split", choices=("person", "window"), default="person", help="what is held out")
    add("--select", action="store_true", help="filter features by correlation and variance")
    add("--classifier", action="append", choices=CLASSIFIERS, help="only this one; repeatable")
    add("--label", action="append", metavar="NAME", help="only this label; repeatable")
    add(
        "--windows",
        type=whole_number(1, 10**6),
        default=20,
        metavar="N",
        help="the most windows of each person and label; default: %(default)s",
    )
    add("--export", type=Path, metavar="FILE", help="write the best tree or forest as a model")
    add_spelling(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Run the experiments."""
    if missing := [package for module, package in _NEEDED.items() if not find_spec(module)]:
        raise HbpError(f"a study needs {listing(missing)}: install the `lab` extra")
    from ..lab.study import examples, progress, recordings, report, santos, supervised

    check_target(arguments.report, ())
    shown = progress.quiet if arguments.quiet else progress.bars
    method = _method(arguments)
    found = recordings.load(
        arguments.paths,
        shown,
        placement=arguments.placement,
        people=arguments.people,
        options=spelling(arguments),
    )
    placements = {placement for each in found for placement in each.tracks}
    exported = next(iter(placements)) if len(placements) == 1 else arguments.placement
    if arguments.export and exported not in placements:
        raise InputError(f"choose what to export with --placement: {', '.join(sorted(placements))}")
    sources = listing([path.resolve().name for path in arguments.paths])
    body: list[Markup] = [note(f"{count(len(found), 'recording')} from {sources}.")]
    compared = []
    if arguments.experiments != "clustering":
        try:
            compared = list(supervised.compare(found, method, shown))
        except examples.TooLittleError as error:
            if arguments.experiments == "supervised" or arguments.export:
                raise
            print(f"hbp: no classifiers were compared: {error}", file=sys.stderr)
            body.append(note(f"No classifiers were compared: {error}."))
        body += (section for each in compared for section in report.sections(each))
    if arguments.experiments != "supervised":
        effort = santos.PUBLISHED if arguments.grid == "full" else santos.QUICK
        body += santos.sections(found, shown, effort)
    write_page(arguments.report, page("A study of labelled motion", *body))
    for each in compared:
        _conclude(each, arguments.export if each.examples.placement == exported else None)
    print(f"The report is in {arguments.report}")
    return 0


def _method(arguments: argparse.Namespace) -> "Method":
    """Refuse, before the work is done, an export that could not be made."""
    from ..lab.study.classifiers import EXPORTABLE
    from ..lab.study.validation import Method

    names = tuple(dict.fromkeys(arguments.classifier or CLASSIFIERS))
    if target := arguments.export:
        if arguments.experiments == "clustering" or set(names).isdisjoint(EXPORTABLE):
            raise InputError("only a tree or a forest can be exported, and this study has neither")
        if arguments.features != "home":
            raise InputError(
                "the home does not compute those features: export with --features home"
            )
        if target.suffix.lower() != ".json":
            raise InputError(f"{target}: the model's name must end in .json")
        if not target.parent.is_dir():
            raise InputError(f"{target}: there is no folder {target.parent}")
    return Method(
        features=arguments.features,
        split=arguments.split,
        grid=arguments.grid,
        select=arguments.select,
        classifiers=names,
        labels=arguments.label or (),
        windows=arguments.windows,
    )


def _conclude(found: "Comparison", target: Path | None) -> None:
    from ..lab.study.export import export

    print(f"Accuracy at the {found.examples.placement}, split by {found.method.split}:")
    for outcome in found.outcomes:
        print(f"  {found.accuracy(outcome):.3f}  {outcome.title}")
    if target:
        best = export(found, str(target))
        print(f"{best.title}, the best of those that can run in the home, is in {target}")
