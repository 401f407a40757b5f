"""`hbp train`: makes the shipped models from the public recordings."""

import argparse
import json
from importlib import import_module
from pathlib import Path

import numpy as np

from ..errors import HbpError
from ..models import FOLDER
from .arguments import Commands

MODELS = ("falls", "activity", "tags")
"""Each is a module of `lab` with `train(data)`, giving arrays, and `evaluate(data)`, figures."""


def add_to(commands: Commands) -> None:
    """Add the command and its arguments."""
    parser = commands.add_parser(
        "train",
        help="train the shipped models (needs the lab extra)",
        description="Train the models on public recordings, and export them as plain arrays.",
    )
    add = parser.add_argument
    add("data", type=Path, metavar="DATA", help="the folder of recordings")
    add("--only", choices=MODELS, help="just this model")
    add("--out", type=Path, default=FOLDER, metavar="FOLDER", help="default: the engine's own")
    add("--evaluate", action="store_true", help="print cross-validated figures; export nothing")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Train or evaluate each model."""
    for name in [arguments.only] if arguments.only else MODELS:
        try:
            lab = import_module(f"..lab.{name}", __package__)
        except ModuleNotFoundError as error:
            raise HbpError(f"training needs {error.name}: install the `lab` extra") from error
        if arguments.evaluate:
            print(json.dumps({name: lab.evaluate(arguments.data)}, indent=2))
            continue
        arrays, path = lab.train(arguments.data), arguments.out / f"{name}.npz"
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            np.savez_compressed(path, **arrays)
        except OSError as error:
            raise HbpError(f"{path}: cannot be written: {error.strerror}") from error
        print(f"{path}: {path.stat().st_size / 1e6:.2f} MB")
    return 0
