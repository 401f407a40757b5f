"""Makes the release's own copy of `hbp_engine` importable under that name.

HACS installs one folder and the engine is not on PyPI, so the zip carries it in `vendor`.
In a checkout there is no such folder, and the installed engine is used.
"""

import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

_NAME = "hbp_engine"
_INIT = Path(__file__).parent / "vendor" / _NAME / "__init__.py"

if _NAME not in sys.modules and _INIT.exists():
    _spec = spec_from_file_location(_NAME, _INIT)
    assert _spec is not None
    assert _spec.loader is not None
    sys.modules[_NAME] = module_from_spec(_spec)
    try:
        _spec.loader.exec_module(sys.modules[_NAME])
    except BaseException:
        del sys.modules[_NAME]
        raise
