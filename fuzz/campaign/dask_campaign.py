#!/usr/bin/env python3
"""Spreads the shards of a campaign over a Dask cluster, and merges their results.

Each worker needs `dexspec`, but no shared file system: a finished shard comes back as bytes.
The shards of a lost worker run again elsewhere, and a second call with the same --out runs only
the shards that are missing, if the largest stored one still holds.
Options that this script does not know go to `dexspec campaign`.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

Files = dict[str, bytes]
# Sends a shard and what is stored of it to a worker, and returns a future.
Submit = Callable[[str, Files], Any]


class CampaignError(Exception):
    """The campaign cannot go on. What is in the output folder still resumes."""


def run_shard(program: str, options: list[str], shard: str, stored: Files) -> Files:
    """Runs on a worker, in a folder that holds `stored`, and returns that folder."""
    # Without this, the process would outlive a worker that is killed.
    guard = ["setpriv", "--pdeathsig", "KILL"] if shutil.which("setpriv") else []
    with tempfile.TemporaryDirectory(prefix="dexspec-shard-") as scratch:
        unpack(stored, Path(scratch))
        command = [program, "campaign", *options, "--shard", shard, "--jobs", "1", "--out", scratch]
        done = subprocess.run(guard + command, capture_output=True, errors="replace", check=False)
        if done.returncode not in (0, 1) or not (Path(scratch) / "report.json").exists():
            raise RuntimeError(
                f"shard {shard}: exit status {done.returncode}: {done.stderr.strip()}"
            )
        return pack(Path(scratch))


def pack(folder: Path) -> Files:
    files = (path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def unpack(files: Files, folder: Path) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def store(files: Files, folder: Path) -> None:
    """The folder appears whole or not at all."""
    with tempfile.TemporaryDirectory(prefix=".incoming-", dir=folder.parent) as scratch:
        staged = Path(scratch) / "shard"
        unpack(files, staged)
        staged.rename(folder)


def claim(out: Path, settings: dict[str, object]) -> None:
    """Refuses a folder whose shards were cut from another campaign."""
    record = out / "dask.json"
    out.mkdir(parents=True, exist_ok=True)
    if any(not path.name.startswith(".") and path != record for path in out.iterdir()):
        if not record.exists():
            raise CampaignError(f"{out} holds other files")
        if json.loads(record.read_text()) != settings:
            raise CampaignError(f"{out} holds a campaign with other options; see {record}")
    else:
        record.write_text(json.dumps(settings) + "\n")


def is_stale(submit: Submit, folders: dict[str, Path]) -> bool:
    """A worker resumes the largest stored shard, which makes it try finished seeds again."""
    stored = {shard: folder for shard, folder in folders.items() if folder.exists()}
    if not stored:
        return False
    shard = max(stored, key=lambda each: (stored[each] / "journal.jsonl").stat().st_size)
    files = result_of(submit(shard, pack(stored[shard])))
    return any(name.startswith("superseded-") for name in files)


def set_aside(out: Path) -> None:
    aside = Path(tempfile.mkdtemp(prefix="superseded-", dir=out))
    for folder in [*out.glob("merged"), *out.glob("shard-*")]:
        folder.rename(aside / folder.name)
    print(f"stored results no longer hold, and are now in {aside}", file=sys.stderr)


def result_of(future: Any) -> Files:
    try:
        files: Files = future.result()
    except Exception as error:
        raise CampaignError(str(error)) from error
    return files


def spread(
    scheduler: str, task: Callable[[str, Files], Files], out: Path, folders: dict[str, Path]
) -> None:
    """Runs `task` for each shard that is missing, and stores its result as soon as it comes."""
    try:
        import distributed
    except ImportError as error:
        raise CampaignError("Dask is missing: pip install 'dask[distributed]'") from error

    with distributed.Client(scheduler) as client:
        submit = partial(client.submit, task, pure=False, retries=1)
        if is_stale(submit, folders):
            set_aside(out)
        shards = {submit(shard, {}): shard for shard in folders if not folders[shard].exists()}
        for count, future in enumerate(distributed.as_completed(shards), start=1):
            store(result_of(future), folders[shards[future]])
            future.release()
            print(f"shard {shards[future]} is in: {count} of {len(shards)}", file=sys.stderr)


def parse_arguments() -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--scheduler", required=True, help="such as tcp://127.0.0.1:8786")
    parser.add_argument("--shards", type=int, required=True, help="several for each worker")
    parser.add_argument("--out", type=Path, required=True, help="gets shard-I/ and merged/")
    parser.add_argument("--dexspec", default="dexspec", help="the program, here and on workers")
    parser.add_argument("--json", action="store_true", help="print the merged report as JSON")
    arguments, options = parser.parse_known_args()
    if arguments.shards < 1:
        parser.error("--shards must be at least 1")
    return arguments, options


def main() -> int:
    arguments, options = parse_arguments()
    count, out, program = arguments.shards, arguments.out, arguments.dexspec
    folders = {f"{index}/{count}": out / f"shard-{index}" for index in range(1, count + 1)}
    merge = [
        program,
        "campaign",
        "--merge",
        *map(str, folders.values()),
        "--out",
        str(out / "merged"),
    ]
    if arguments.json:
        merge.append("--json")
    if "--allow-skips" in options:
        merge.append("--allow-skips")
    try:
        claim(out, {"shards": count, "options": options})
        spread(arguments.scheduler, partial(run_shard, program, options), out, folders)
        return subprocess.run(merge, check=False).returncode
    except (CampaignError, OSError, ValueError) as error:
        print(f"dask_campaign: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
