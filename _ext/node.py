"""Where tools/frontend.py puts the packages of package.json, and how the build runs Node."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
from functools import cache
from pathlib import Path
from typing import Any

from sphinx.errors import SphinxError

# Inside the environment, so that a scratch copy of the book finds them too.
HOME = Path(sys.prefix, "frontend")
PACKAGES = HOME / "node_modules"
SCRIPTS = Path(__file__).with_name("scripts")
OLDEST = 20


class NodeError(SphinxError):
    category = "Node"


@cache
def program(name: str) -> str | None:
    """`node` or `npm`: the environment's, or else the machine's if that Node is recent enough."""
    for folders in (sysconfig.get_path("scripts"), None):
        node, found = shutil.which("node", path=folders), shutil.which(name, path=folders)
        if node and found:
            version = subprocess.run([node, "--version"], capture_output=True, text=True).stdout
            major = version.removeprefix("v").partition(".")[0]
            if major.isdecimal() and int(major) >= OLDEST:
                return found
    return None


def run(script: str, request: Any) -> Any:
    """Runs a script of _ext/scripts, which reads JSON on its input and answers in JSON."""
    node = program("node")
    if node is None or not PACKAGES.is_dir():
        raise NodeError("the front-end packages are missing: run `python -m tools.frontend`")
    done = subprocess.run(
        [node, str(SCRIPTS / script)],
        input=json.dumps(request),
        env=os.environ | {"NODE_PATH": str(PACKAGES)},
        capture_output=True,
        encoding="utf-8",
    )
    if done.returncode:
        raise NodeError(f"{script}: {done.stderr}")
    return json.loads(done.stdout)
