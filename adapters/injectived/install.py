"""Installs a node, and the libraries that drive it, from PyPI into the user's cache."""

import fcntl
import hashlib
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

SPECIFIED_RELEASE = "1.17.2.post4"
# The versions that the rule sets specify.
SHORT_NAMES = {"1.17": SPECIFIED_RELEASE, "1.18": "1.18.2", "1.20": "1.20.1"}
CHAIN_ID = "injective-777"

# Each is pure Python or built for the stable ABI, so that a new Python needs no compiler.
LIBRARIES = [
    "protobuf==5.29.6",
    "bech32==1.2.0",
    "cryptography>=42",
    "pycryptodome>=3.20",
]


class InstallError(Exception):
    """Something that the adapter needs cannot be had."""


def libraries() -> Path:
    """The virtual environment in which the adapter runs."""
    pins = hashlib.sha256(repr((sys.version_info[:2], LIBRARIES)).encode()).hexdigest()
    return _environment(f"libraries-{pins[:8]}", lambda folder: _pip(folder, LIBRARIES))


def node_binary(choice: str) -> Path:
    """The binary of a release such as `1.20.1`, or the user's own if `choice` is a path."""
    if not re.fullmatch(r"v?\d+(\.\w+)+", choice):
        binary = Path(choice).expanduser()
        if not binary.is_file() or not os.access(binary, os.X_OK):
            raise InstallError(f"{choice!r} is neither a version nor an executable file")
        return binary.absolute()
    version = choice.removeprefix("v")
    version = SHORT_NAMES.get(version, version)

    def fill(folder: Path) -> None:
        _pip(folder, [f"injective-core=={version}"])
        ask = "import injective_core; print(injective_core.get_binary_path())"  # also unpacks it
        path = _run([str(folder / "bin/python"), "-I", "-c", ask]).splitlines()[-1]
        (folder / "injectived").symlink_to(path)

    return (_environment(f"node-{version}", fill) / "injectived").resolve()


def _environment(name: str, fill: Callable[[Path], None]) -> Path:
    """Makes a virtual environment once. One that an interruption left half made is made again."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "dexspec/injectived"
    folder = cache.absolute() / name
    if _is_ready(folder):
        return folder
    cache.mkdir(parents=True, exist_ok=True)
    with open(cache / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not _is_ready(folder):
            print(f"installing {name} from PyPI into {cache} (once)", file=sys.stderr)
            try:
                _run([sys.executable, "-m", "venv", "--clear", str(folder)])
                fill(folder)
            except BaseException:
                shutil.rmtree(folder, ignore_errors=True)
                raise
            (folder / "ready").touch()
    return folder


def _is_ready(folder: Path) -> bool:
    return (folder / "ready").exists() and (folder / "bin/python").exists()


def _pip(folder: Path, words: list[str]) -> None:
    _run([str(folder / "bin/pip"), "install", "--quiet", "--disable-pip-version-check", *words])


def _run(command: list[str]) -> str:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if done.returncode != 0:
        raise InstallError(f"{' '.join(command)} failed:\n{(done.stdout + done.stderr)[-2000:]}")
    return done.stdout
