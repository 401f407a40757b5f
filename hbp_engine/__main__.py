"""Runs the command as `python -m hbp_engine`."""

import sys

from .cli import main

sys.exit(main())
