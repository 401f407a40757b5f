"""Proves that the engine installs on its own, and that the requirements install in any home."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from .home_assistant import newest_environment
from .requirements import MANIFEST, ROOT, package_folder, uv


def check_musl_wheels(folder: Path) -> None:
    """Resolve the manifest's requirements as Home Assistant OS would, with no compiler."""
    constraints = package_folder(newest_environment()) / "package_constraints.txt"
    requirements = json.loads(MANIFEST.read_text())["requirements"]
    for machine in ("aarch64", "x86_64"):
        platform = ("--python-platform", f"{machine}-unknown-linux-musl", "--only-binary", ":all:")
        target = ("--python", sys.executable, "--target", folder / machine, "--dry-run")
        uv("pip", "install", *platform, *target, "--constraint", constraints, *requirements)
        print(f"musl {machine}: wheels found for {', '.join(requirements)}")


def check_install(folder: Path, source: str | Path, python: str) -> None:
    """Install the engine into a new environment, and replay a history away from the checkout."""
    uv("venv", "--python", python, folder)
    uv("pip", "install", "--python", folder, source)
    hbp = folder / "bin" / "hbp"
    history = subprocess.check_output([hbp, "simulate", "stops_moving"], cwd=folder)
    (folder / "history.csv").write_bytes(history)
    report = subprocess.check_output([hbp, "replay", "history.csv"], cwd=folder, text=True)
    if "inactivity" not in report:
        sys.exit(f"Installed from {source}, the replay missed the stop:\n{report}")
    print(f"{folder.name}: installed, and replayed a history")


def _oldest_python() -> str:
    """Give the system's Python if the engine supports it, to try more than one version."""
    test = "import sys; sys.exit(sys.version_info < (3, 11))"
    system = shutil.which("python3")
    return system if system and not subprocess.call([system, "-c", test]) else sys.executable


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        scratch = Path(name)
        check_musl_wheels(scratch)
        uv("build", "--wheel", "--python", sys.executable, "--out-dir", scratch, ROOT)
        check_install(scratch / "wheel", next(scratch.glob("*.whl")), _oldest_python())
        check_install(scratch / "git", f"git+{ROOT.as_uri()}", sys.executable)
