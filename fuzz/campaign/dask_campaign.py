#!/usr/bin/env python3
"""Spreads the shards of a campaign over a Dask cluster, and merges their results.

Each worker needs `dexspec`, but no shared file system: a finished shard comes back as bytes.
The shards of a lost worker run again elsewhere, and a second call with the same --out runs only
the shards that are missing. Options that this script does not know go to `dexspec campaign`.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

Files = dict[str, bytes]


class CampaignError(Exception):
    """The campaign cannot go on. What is in the output folder still resumes."""


def run_shard(program: str, options: list[str], shard: str) -> Files:
    """Runs on a worker, and returns the shard's folder."""
    # Without this, the process would outlive a worker that is killed.
    guard = ["setpriv", "--pdeathsig", "KILL"] if shutil.which("setpriv") else []
    with tempfile.TemporaryDirectory(prefix="dexspec-shard-") as scratch:
        command = [program, "campaign", *options, "--shard", shard, "--jobs", "1", "--out", scratch]
        done = subprocess.run(guard + command, capture_output=True, errors="replace", check=False)
        if done.returncode not in (0, 1) or not (Path(scratch) / "report.json").exists():
            raise RuntimeError(
                f"shard {shard}: exit status {done.returncode}: {done.stderr.strip()}"
            )
        files = (path for path in Path(scratch).rglob("*") if path.is_file())
        return {str(path.relative_to(scratch)): path.read_bytes() for path in files}


def store(files: Files, folder: Path) -> None:
    """The folder appears whole or not at all."""
    with tempfile.TemporaryDirectory(prefix=".incoming-", dir=folder.parent) as scratch:
        staged = Path(scratch) / "shard"
        for name, content in files.items():
            (staged / name).parent.mkdir(parents=True, exist_ok=True)
            (staged / name).write_bytes(content)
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


def spread(scheduler: str, task: Callable[[str], Files], folders: dict[str, Path]) -> None:
    """Runs `task` for each shard, and stores its result as soon as it comes."""
    try:
        import distributed
    except ImportError as error:
        raise CampaignError("Dask is missing: pip install 'dask[distributed]'") from error

    with distributed.Client(scheduler) as client:
        shards = {client.submit(task, shard, pure=False, retries=1): shard for shard in folders}
        for count, future in enumerate(distributed.as_completed(shards), start=1):
            try:
                files = future.result()
            except Exception as error:
                raise CampaignError(str(error)) from error
            store(files, folders[shards[future]])
            future.release()
            print(f"shard {shards[future]} is in: {count} of {len(folders)}", file=sys.stderr)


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
        if missing := {shard: path for shard, path in folders.items() if not path.exists()}:
            spread(arguments.scheduler, lambda shard: run_shard(program, options, shard), missing)
        return subprocess.run(merge, check=False).returncode
    except (CampaignError, OSError, ValueError) as error:
        print(f"dask_campaign: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
