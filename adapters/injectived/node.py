"""One `injectived` process, from its genesis to its end, a block at a time."""

import json
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from . import settings
from .binary import Binary
from .protocol import Halted, Json
from .rpc import Rpc
from .validator import Validator

COLOUR = re.compile(r"\x1b\[[0-9;]*m")


class Node:
    def __init__(self, binary: Binary):
        self._binary = binary
        self._home = Path(tempfile.mkdtemp(prefix="injectived-", dir=_scratch_folder()))
        self._process: subprocess.Popen[bytes] | None = None
        self.validator = Validator(self._home / "signer.sock", self._check_running)
        self.rpc = Rpc(self._home / "rpc.sock")

    def launch(self, genesis_file: Json) -> None:
        files = self._binary.fresh_home | {"config/genesis.json": json.dumps(genesis_file)}
        for name, values in settings.for_home(self._home, self._binary.profile.denom).items():
            files[f"config/{name}"] = settings.edited(files[f"config/{name}"], values)
        for name, text in files.items():
            (self._home / name).parent.mkdir(exist_ok=True)
            (self._home / name).write_text(text)
        words = ["start", "--home", str(self._home), *settings.flags(self._binary.release)]
        with open(self._home / "log", "w") as log:
            self._process = subprocess.Popen(
                [self._binary.path, *words],
                env=self._binary.environment(self._home),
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
