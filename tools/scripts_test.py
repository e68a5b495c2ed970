"""`./dexspec` builds when it must and only then, wherever the checkout lies."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent

# Like Bazel, it refuses a path with a space. Its program prints cli/main.cc and its own folder.
FAKE_BAZEL = r"""#!/bin/bash
echo called >>"$CALLS"
[[ $(pwd -P) != *' '* ]] && ! grep broken cli/main.cc || exit 1
mkdir -p bazel-bin/cli
printf '#!/bin/sh\necho %s "$PWD" "$@"\n' "$(cat cli/main.cc)" >bazel-bin/cli/dexspec
"""


class Checkout:
    def __init__(self, folder):
        self.folder = folder
        self.root = folder / "my clone"
        self.source = self.root / "cli/main.cc"
        self.source.parent.mkdir(parents=True)
        self.source.write_text("first")
        shutil.copytree(ROOT / "tools", self.root / "tools")
        for name in ("dexspec", ".bazelrc"):
            shutil.copy(ROOT / name, self.root)
        (folder / "bazel").write_text(FAKE_BAZEL)
        (folder / "bazel").chmod(0o755)

    def run(self, *arguments, **variables):
        environment = os.environ | {
            "PATH": f"{self.folder}:{os.environ['PATH']}",
            "XDG_CACHE_HOME": str(self.folder / "cache"),
            "CALLS": str(self.folder / "calls"),
            "DEXSPEC_NO_INSTALL": "1",
        }
        return subprocess.run(
            [self.root / "dexspec", *arguments],
            cwd=self.folder,
            env=environment | variables,
            capture_output=True,
            text=True,
        )

    def builds(self):
        return len((self.folder / "calls").read_text().splitlines())


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)


def test_runs_in_the_callers_folder_and_builds_only_after_a_change(checkout):
    assert checkout.run("a  b").stdout == f"first {checkout.folder} a  b\n"
    assert (checkout.run().stderr, checkout.builds()) == ("", 1)
    checkout.source.write_text("second")
    assert checkout.run().stdout.startswith("second")
    assert checkout.builds() == 2


def test_a_failed_build_never_runs_the_old_program(checkout):
    checkout.run()
    checkout.source.write_text("broken")
    for result in (checkout.run(), checkout.run()):
        assert (result.returncode, result.stdout) == (2, "")
        assert "broken" in result.stderr


def test_another_system_is_told_what_to_install(checkout):
    release = checkout.folder / "os-release"
    release.write_text('ID=fedora\nVERSION_ID="41"\n')
    result = checkout.run(DEXSPEC_OS_RELEASE=str(release), DEXSPEC_NO_INSTALL="")
    assert result.returncode == 2
    assert "libz3-dev" in result.stderr and "DEXSPEC_NO_INSTALL=1" in result.stderr
