"""Lists of names that may grow, but must not shrink unnoticed."""

from pathlib import Path

PINNED = Path(__file__).parent / "pinned"


def check_pinned(request, name, lines):
    """Compare lines with `pinned/NAME.txt`. `--snapshot-update` adds lines, and removes none."""
    path, lines = PINNED / f"{name}.txt", set(lines)
    pinned = set(path.read_text().splitlines())
    if request.config.option.update_snapshots:
        pinned |= lines
        path.write_text("".join(f"{line}\n" for line in sorted(pinned)))
    gone, new = sorted(pinned - lines), sorted(lines - pinned)
    assert not gone, f"gone; migrate what relies on them, then delete them from {path.name}: {gone}"
    assert not new, f"not yet pinned; run this test with --snapshot-update: {new}"


def leaves(value, path):
    """Give the path and value of everything in a JSON value that is not a list or an object."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield from leaves(item, f"{path}.{key}")
    elif isinstance(value, list):
        for number, item in enumerate(value):
            yield from leaves(item, f"{path}[{number}]")
    else:
        yield path, value
