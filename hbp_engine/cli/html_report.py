"""`hbp replay --report`: the dashboard's report, by way of a store that is thrown away."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from ..errors import InputError
from ..findings import Finding, Routine
from ..monitor import Monitor
from ..reports.diary import Diary
from ..reports.printed.report import report
from ..store import Store

_HELD_FINDINGS = 4096
_HELD_PAGES = 32


def check_target(target: Path, sources: Sequence[str], *, each: bool = False) -> None:
    """Refuse, before the work is done, a page that could not or should not be written."""
    if each and len(sources) > 1:
        raise InputError("a report is about one person: leave out --each, or give one file")
    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{target}: the report's name must end in .html")
    if not target.parent.is_dir():
        raise InputError(f"{target}: there is no folder {target.parent}")


def write_page(target: Path, page: str) -> None:
    """Write a page, or say why it cannot be."""
    try:
        target.write_text(page, encoding="utf-8", errors="replace")
    except OSError as error:
        raise InputError(f"{target} cannot be written: {error.strerror}") from error


def reported(findings: Iterable[Finding], monitor: Monitor, target: Path) -> Iterator[Finding]:
    """Pass the findings on, and after the last, write the report."""
    diary = Diary(monitor.profile)
    journal: list[Finding] = []
    with TemporaryDirectory() as folder:
        store = Store(Path(folder) / "replay.db")
        for finding in findings:
            diary.note([finding], finding.time)
            if finding.journaled:
                journal.append(finding)
            if len(journal) >= _HELD_FINDINGS or len(diary.pages) >= _HELD_PAGES:
                store.write({}, journal, diary.pages)
                journal.clear()
                del diary.pages[: -_HELD_PAGES // 2]  # A late finding may still amend the rest.
            yield finding
        diary.note([], monitor.now)
        store.write({}, journal, diary.pages)
        page = report(store, monitor.profile, monitor.latest(Routine), date.min, monitor.now)
    write_page(target, page)
