"""What every Python test can use: the built program."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent

os.environ.setdefault("DEXSPEC", str(ROOT / ".build" / "dexspec"))
os.environ.setdefault("DEXSPEC_DATA", str(ROOT))


@pytest.fixture(scope="session")
def dexspec():
    """Runs the program, by default in the checkout, and returns the finished process."""

    def run(*arguments, input=None, cwd=None, **options):
        command = [os.environ["DEXSPEC"], *map(str, arguments)]
        options = {"capture_output": True, "text": True, "timeout": 600} | options
        return subprocess.run(command, input=input, cwd=cwd or ROOT, check=False, **options)

    return run
