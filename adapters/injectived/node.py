"""One `injectived` process, from its genesis to its end, a block at a time."""

import json
import os
import re
import shutil
import subprocess
import tempfile
from functools import cached_property
from pathlib import Path

from . import genesis, settings
from .protocol import Halted, Json
from .rpc import Rpc
from .validator import Validator

# The node does one thing at a time and lives for seconds, so Go's other threads and its eager
# garbage collector would only cost processor time.
GO_RUNTIME = {"GOMAXPROCS": "1", "GOGC": "400"}
COLOUR = re.compile(r"\x1b\[[0-9;]*m")


class Release:
    """A node's binary, and the files that its `init` writes."""

    def __init__(self, binary: Path):
        self.binary = binary

    def environment(self, home: Path | str) -> dict[str, str]:
        libraries = filter(None, [str(self.binary.parent), os.environ.get("LD_LIBRARY_PATH")])
        # A variable such as INJECTIVED_P2P_SEEDS would override the private chain's settings.
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("INJECTIVE")}
        folders = dict.fromkeys(("HOME", "TMPDIR"), str(home))  # it leaves files in both
        return GO_RUNTIME | inherited | folders | {"LD_LIBRARY_PATH": ":".join(libraries)}

    @cached_property
    def fresh_home(self) -> dict[str, str]:
        """The text of each file, by its path."""
        with tempfile.TemporaryDirectory() as home:
            words = ["init", "dexspec", "--chain-id", genesis.CHAIN_ID, "--home", home]
            done = subprocess.run(
                [self.binary, *words],
                env=self.environment(home),
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
            )
            files = [*Path(home).glob("config/*.*"), *Path(home).glob("data/*.json")]
            if done.returncode != 0 or not files:
                raise SystemExit(f"{self.binary} init failed:\n{done.stderr[-2000:]}")
            return {str(path.relative_to(home)): path.read_text() for path in files}


class Node:
    def __init__(self, release: Release):
        self._release = release
        self._home = Path(tempfile.mkdtemp(prefix="injectived-", dir=_scratch_folder()))
        self._process: subprocess.Popen[bytes] | None = None
        self.validator = Validator(self._home / "signer.sock", self._check_running)
        self.rpc = Rpc(self._home / "rpc.sock")

    def launch(self, trace_genesis: Json) -> None:
        files = dict(self._release.fresh_home)
        document = json.loads(files["config/genesis.json"])
        genesis.lay_over(document, trace_genesis)
        files["config/genesis.json"] = json.dumps(document)
        for name, values in settings.for_home(self._home).items():
            files[f"config/{name}"] = settings.edited(files[f"config/{name}"], values)
        for name, text in files.items():
            (self._home / name).parent.mkdir(exist_ok=True)
            (self._home / name).write_text(text)
        words = ["start", "--home", str(self._home), "--log-level=error"]
        with open(self._home / "log", "w") as log:
            self._process = subprocess.Popen(
                [self._release.binary, *words],
                env=self._release.environment(self._home),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )

    def close(self) -> None:
        try:
            if self._process:
                self._process.kill()
                self._process.wait()
            self.validator.close()
            self.rpc.close()
        finally:
            shutil.rmtree(self._home, ignore_errors=True)

    def _check_running(self) -> None:
        """Only a panic or a refused genesis is a halt: any other end is no verdict on the trace."""
        status = self._process.poll() if self._process else None
        log = COLOUR.sub("", (self._home / "log").read_text(errors="replace"))
        for sign in ("CONSENSUS FAILURE", "panic: ", "error during handshake"):
            if sign in log and (status is not None or sign == "CONSENSUS FAILURE"):
                raise Halted(log[log.index(sign) :][:600].partition("stack=")[0])
        if status is not None:
            raise SystemExit(f"{log[-2000:]}\nthe node ended with status {status}")


def _scratch_folder() -> str | None:
    """Memory if there is room, since the node syncs its log to disk several times a block."""
    memory = "/dev/shm"
    usable = "TMPDIR" not in os.environ and os.access(memory, os.W_OK)
    return memory if usable and shutil.disk_usage(memory).free > 2**30 else None
