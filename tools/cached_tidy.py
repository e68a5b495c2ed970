"""Runs clang-tidy on those of the given files that have not passed it in their present form."""

import argparse
import hashlib
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby
from pathlib import Path

# Parsing only the templates that a file uses saves up to a third of the time.
COMMAND = ["clang-tidy-16", "--quiet", "--extra-arg=-fdelayed-template-parsing"]
BATCH_SIZE = 12
SETTINGS = [Path(".clang-tidy"), Path("compile_flags.txt")]
PROJECT_INCLUDE = re.compile(rb'^\s*#\s*include\s*"([^"]+)"', re.MULTILINE)


def with_headers(source: Path) -> set[Path]:
    """The file and every header of the project that it includes, directly or not."""
    found: set[Path] = set()
    pending = [source]
    while pending:
        file = pending.pop()
        if file not in found and file.exists():
            found.add(file)
            pending += [Path(name.decode()) for name in PROJECT_INCLUDE.findall(file.read_bytes())]
    return found


def cache_key(source: Path) -> str:
    digest = hashlib.sha256(repr(COMMAND).encode())
    for file in SETTINGS + sorted(with_headers(source)):
        digest.update(bytes(file) + hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()


def tidy(sources: list[Path]) -> subprocess.CompletedProcess[str]:
    """Checks the sources as one translation unit, since nearly all the time goes to headers."""
    others = [f"--extra-arg=-include{source}" for source in sources[:-1]]
    command = [*COMMAND, *others, str(sources[-1])]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def passes(sources: list[Path], cache: Path) -> bool:
    """Files may clash in one unit, so only a file that fails alone has failed."""
    keys = [cache_key(source) for source in sources]
    result = tidy(sources)
    if result.returncode == 0:
        if keys == [cache_key(source) for source in sources]:  # Else one was edited meanwhile.
            for key in keys:
                (cache / key).touch()
        return True
    if len(sources) == 1:
        print(f"clang-tidy failed on {sources[0]}:\n{result.stdout or result.stderr}", flush=True)
        return False
    blamed = [x for x in sources if re.search(rf"{x}:\d+:\d+: error", result.stdout)] or sources
    rest = [source for source in sources if source not in blamed]
    verdicts = [passes(part, cache) for part in [rest, *([x] for x in blamed)] if part]
    return all(verdicts)


def batches(sources: list[Path]) -> Iterator[list[Path]]:
    for _, neighbours in groupby(sorted(sources, key=kind_of), key=kind_of):
        files = list(neighbours)
        yield from (files[start : start + BATCH_SIZE] for start in range(0, len(files), BATCH_SIZE))


def kind_of(source: Path) -> tuple[Path, bool]:
    return source.parent, source.stem.endswith("_test")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cache", type=Path, required=True)
    parser.add_argument("sources", type=Path, nargs="+")
    arguments = parser.parse_args()
    arguments.cache.mkdir(parents=True, exist_ok=True)
    stale = [x for x in arguments.sources if not (arguments.cache / cache_key(x)).exists()]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        verdicts = list(pool.map(lambda files: passes(files, arguments.cache), batches(stale)))
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
