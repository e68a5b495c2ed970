"""Runs clang-tidy on those of the given files that have not passed it in their present form."""

import argparse
import hashlib
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# Parsing only the templates that a file uses saves up to a third of the time.
COMMAND = ["clang-tidy-16", "--quiet", "--extra-arg=-fdelayed-template-parsing"]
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


def passes(source: Path, cache: Path) -> bool:
    key = cache_key(source)
    if (cache / key).exists():
        return True
    result = subprocess.run([*COMMAND, str(source)], capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(f"clang-tidy failed on {source}:\n{result.stdout or result.stderr}", flush=True)
        return False
    if cache_key(source) == key:  # Otherwise it was edited meanwhile.
        (cache / key).touch()
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cache", type=Path, required=True)
    parser.add_argument("sources", type=Path, nargs="+")
    arguments = parser.parse_args()
    arguments.cache.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        verdicts = list(pool.map(lambda file: passes(file, arguments.cache), arguments.sources))
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
