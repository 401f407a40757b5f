"""The manual names only pages, modules, options, entities and actions that exist."""

import json
import re
from dataclasses import fields
from pathlib import Path

import pytest

from hbp_engine import register
from hbp_engine.detectors import BUILT_IN, SUBJECTS
from hbp_engine.testing import check_detector

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
WORDS = json.loads((ROOT / "custom_components/hbp/translations/en.json").read_text("utf-8"))
OPTIONS = {each.name: {item.name for item in fields(each.options_type)} for each in BUILT_IN}
ENTITIES = {
    f"{domain}.pat_{re.sub(r'\W+', '_', entity['name'].lower())}"
    for domain, entities in WORDS["entity"].items()
    for entity in entities.values()
}

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def found(pattern: str, page: Path) -> list:
    return re.findall(pattern, page.read_text("utf-8"), re.MULTILINE)


def anchors(page: Path) -> set[str]:
    titles = found(r"^#+ (.+)", page)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@every_page
def test_links_lead_somewhere(page: Path) -> None:
    for path, anchor in found(r'(?:\]\(|src=")(?!http)([^)"#]*)#?([^)"]*)', page):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), path


@every_page
def test_what_is_named_exists(page: Path) -> None:
    assert set(found(r"\b(?:\w*sensor|switch|select|button|event)\.pat_\w+", page)) <= ENTITIES
    assert set(found(r"`hbp\.(?!zip|js|detectors)(\w+)", page)) <= set(WORDS["services"])
    for detector, option in found(rf"(?:`|--set )({'|'.join(OPTIONS)})\.(?!py|npz|md)(\w+)", page):
        assert option in OPTIONS[detector]
    for module in found(r"-m ((?:benchmarks|tools)\.\w+)", page):
        path = ROOT / module.replace(".", "/")
        assert path.with_suffix(".py").exists() or (path / "__main__.py").exists()


def test_the_readme_lists_every_page() -> None:
    listed = {ROOT / path for path in found(r"docs/[\w/-]+\.md", PAGES[0])}
    assert listed == set(PAGES[1:]) - {ROOT / "docs/index.md"}


def test_each_subject_has_its_page() -> None:
    pages = {page.stem for page in (ROOT / "docs/how").iterdir()}
    assert pages == {"overview", "care", *(subject.name for subject in SUBJECTS)}


def test_the_detector_and_its_subject_run_as_printed() -> None:
    names: dict = {"__name__": __name__}
    for code in found(r"^```python\n([\s\S]+?)^```", ROOT / "docs/developing/detectors.md"):
        exec(code, names)
    check_detector(names["LongBath"])
    register(names["BATHING"])()


def test_the_papers_modules_exist() -> None:
    modules = found(r"`(\w+/[\w/.]+)`", ROOT / "docs/how/overview.md")
    assert modules
    assert [name for name in modules if not (ROOT / "hbp_engine" / name).exists()] == []
