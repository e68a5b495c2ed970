"""Turns the counters of a sanitized test run into an lcov file, and holds folders to a floor."""

import argparse
import json
import subprocess
import sys
import tempfile
import zipfile
from collections import Counter, defaultdict
from pathlib import Path
from urllib.parse import unquote, urlparse

FOLDERS = ("ref", "engine", "invariants")
FLOOR_PERCENT = 95

# For each file, how often each of its lines of code ran.
Hits = dict[Path, Counter[int]]


def profiles_by_binary(events: Path) -> dict[Path, list[Path]]:
    """Each test's binary, and the archives of outputs that its shards left."""
    found: dict[Path, list[Path]] = defaultdict(list)
    for event in map(json.loads, events.read_text().splitlines()):
        for output in event.get("testResult", {}).get("testActionOutput", []):
            if output["name"].endswith("outputs.zip"):
                archive = unquote(urlparse(output["uri"]).path)
                binary = event["id"]["testResult"]["label"].lstrip("/:").replace(":", "/")
                found[Path(archive.split("/testlogs/")[0], "bin", binary)].append(Path(archive))
    return found


def export_lcov(binary: Path, archives: list[Path]) -> str:
    """Empty for a test that links none of the measured folders."""
    if b"__llvm_covmap" not in binary.read_bytes():
        return ""
    with tempfile.TemporaryDirectory() as scratch:
        for index, archive in enumerate(archives):
            with zipfile.ZipFile(archive) as outputs:
                outputs.extractall(Path(scratch, str(index)))
        merged = Path(scratch, "merged.profdata")
        raw = list(Path(scratch).rglob("*.profraw"))
        if not raw:
            return ""
        subprocess.run(["llvm-profdata-16", "merge", "-sparse", "-o", merged, *raw], check=True)
        export = ["llvm-cov-16", "export", "-format=lcov", "-skip-functions", "-instr-profile"]
        return subprocess.check_output([*export, merged, binary], text=True)


def add_lcov(hits: Hits, text: str) -> None:
    lines = None
    for line in text.splitlines():
        kind, _, value = line.partition(":")
        if kind == "SF":
            file = Path(value.removeprefix("/proc/self/cwd/"))
            lines = hits.setdefault(file, Counter()) if is_measured(file) else None
        elif kind == "DA" and lines is not None:
            number, count = value.split(",")[:2]
            lines[int(number)] += int(count)


def is_measured(file: Path) -> bool:
    is_test = file.stem.endswith("_test") or "tests" in file.parts
    return file.parts[0] in FOLDERS and not is_test


def add_unlinked_sources(hits: Hits) -> None:
    """A source that no test links is in no profile. All of its code counts as not run."""
    for folder in FOLDERS:
        for file in filter(is_measured, Path(folder).rglob("*.cc")):
            if file not in hits:
                numbered = enumerate(map(str.strip, file.read_text().splitlines()), start=1)
                code = (n for n, text in numbered if text and not text.startswith(("//", "#")))
                hits[file] = Counter(dict.fromkeys(code, 0))


def as_lcov(hits: Hits) -> str:
    records = []
    for file, lines in sorted(hits.items()):
        counts = "".join(f"DA:{number},{count}\n" for number, count in sorted(lines.items()))
        records.append(f"SF:{file.resolve()}\n{counts}end_of_record\n")
    return "".join(records)


def meets_floor(folder: str, hits: Hits) -> bool:
    counts = [n for file, lines in hits.items() if file.parts[0] == folder for n in lines.values()]
    ran = sum(count > 0 for count in counts)
    enough = ran > 0 and 100 * ran >= FLOOR_PERCENT * len(counts)
    permille = 1000 * ran // max(len(counts), 1)
    verdict = "" if enough else f"  FAILED: under {FLOOR_PERCENT}%"
    print(f"{folder + '/':12}{permille / 10:5.1f}%  {ran} of {len(counts)} lines{verdict}")
    return enough


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("events", type=Path, help="Bazel's build event file")
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()

    hits: Hits = {}
    for binary, archives in profiles_by_binary(arguments.events).items():
        add_lcov(hits, export_lcov(binary, archives))
    add_unlinked_sources(hits)
    arguments.output.write_text(as_lcov(hits))
    verdicts = [meets_floor(folder, hits) for folder in FOLDERS]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
