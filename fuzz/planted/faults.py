"""The planted faults: each is a patch of one file, below a line that says what it does."""

import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Fault:
    patch: Path

    @property
    def name(self) -> str:
        return self.patch.stem

    @property
    def file(self) -> Path:
        (path,) = re.findall(r"^\+\+\+ b/(.*)$", self.patch.read_text(), re.MULTILINE)
        return Path(path)

    @property
    def folder(self) -> str:
        return self.file.parts[0]

    @contextmanager
    def planted_in(self, copy: Path) -> Iterator[None]:
        original = (copy / self.file).read_bytes()
        command = ["patch", "--quiet", "--force", "--strip=1", "--no-backup-if-mismatch"]
        try:
            subprocess.run([*command, "--reject-file=-", "-i", self.patch], cwd=copy, check=True)
            yield
        finally:
            (copy / self.file).write_bytes(original)


def all_faults() -> list[Fault]:
    return [Fault(patch) for patch in sorted((ROOT / "fuzz/planted/patches").glob("*.patch"))]
