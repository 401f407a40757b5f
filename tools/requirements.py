"""Installs what Home Assistant would fetch at start-up, so that it can run with `--skip-pip`."""

import json
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent
MANIFEST = ROOT / "custom_components" / "hbp" / "manifest.json"
_ENV = ROOT / "scripts" / "_env.sh"

# What a Home Assistant without `default_config` still loads or imports, and what the demo adds.
_INTEGRATIONS = """
    analytics application_credentials automation backup brands camera frontend hardware history
    infrared labs logbook logger mobile_app mqtt network radio_frequency recorder scene script
    system_health tag tts
""".split()  # noqa: SIM905


def uv(*arguments: str | Path, text: str | None = None) -> None:
    """Run uv as the scripts find it, whether or not one of them started this."""
    launcher = 'source "$0" && cd "$OLDPWD" && { [ -n "${UV:-}" ] || find_uv; } && exec "$UV" "$@"'
    command = ["bash", "-c", launcher, str(_ENV), "--quiet", *map(str, arguments)]
    subprocess.run(command, input=text, text=True, check=True)


def package_folder(environment: Path) -> Path:
    """Find Home Assistant's source in a virtual environment."""
    return next(environment.glob("lib/python*/site-packages/homeassistant"))


def _requirements(components: Path, manifests: Iterable[dict[str, Any]]) -> set[str]:
    found: set[str] = set()
    seen: set[str] = set()
    waiting = list(manifests)
    while waiting:
        manifest = waiting.pop()
        found.update(manifest.get("requirements", ()))
        for domain in {*manifest.get("dependencies", ()), *manifest.get("after_dependencies", ())}:
            path = components / domain / "manifest.json"
            if domain not in seen and path.exists():
                seen.add(domain)
                waiting.append(json.loads(path.read_text()))
    return found


def install_requirements(environment: Path) -> None:
    """Install the requirements of our integration and those around it, as constrained."""
    package = package_folder(environment)
    manifests = [json.loads(MANIFEST.read_text()), {"dependencies": _INTEGRATIONS}]
    requirements = sorted(_requirements(package / "components", manifests))
    constraints = package / "package_constraints.txt"
    uv("pip", "install", "--python", environment, "--constraint", constraints, *requirements)


if __name__ == "__main__":
    install_requirements(Path(sys.argv[1]))
