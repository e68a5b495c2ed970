"""Runs every measurement and prints the tables of docs/performance.md. Start it with bench/run."""

import argparse
import itertools
import json
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from adapters.injectived import install

RECORDING = Path(__file__).with_name("market-makers.jsonl.gz")
# The share of derivative orders in each workload. Their hash takes one more permutation.
DERIVATIVE_SHARE = {"market-makers": 0.5, "deep-book": 0.0, "liquidations": 1.0}
LANES = ("portable", "avx2", "avx512")

Figures = dict[str, dict[str, float]]


@dataclass
class Trace:
    path: Path
    untimed_blocks: int
    orders: int


def output_of(*command: object) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def write_traces(bench: Path, folder: Path) -> dict[str, Trace]:
    rows = map(str.split, output_of(bench, RECORDING, "--write", folder).splitlines())
    return {
        name: Trace(folder / f"{name}.jsonl", int(untimed), int(orders))
        for name, untimed, orders in rows
    }


def first_tenth(trace: Trace) -> Trace:
    path = trace.path.with_name("tenth.jsonl")
    opening = 1 + trace.untimed_blocks
    with trace.path.open() as whole, path.open("w") as tenth:
        timed_blocks = sum(1 for _ in whole) - opening
        whole.seek(0)
        tenth.writelines(itertools.islice(whole, opening + timed_blocks // 10))
    return Trace(path, trace.untimed_blocks, trace.orders // 10)


def run_benchmarks(bench: Path, repetitions: int) -> Figures:
    """For each benchmark, the median microseconds of processor time an order, and its heap."""
    flags = ["--benchmark_format=json", f"--benchmark_repetitions={repetitions}"]
    runs = defaultdict(list)
    for run in json.loads(output_of(bench, RECORDING, *flags))["benchmarks"]:
        if run.get("error_occurred"):
            raise SystemExit(f"{run['name']}: {run['error_message']}")
        if run["run_type"] == "iteration":
            runs["/".join(part for part in run["name"].split("/") if ":" not in part)].append(run)
    return {
        name: {
            "micros": statistics.median(1e6 / run["items_per_second"] for run in repeats),
            "bytes": repeats[0].get("setup_bytes", 0),
        }
        for name, repeats in runs.items()
    }


def node_micros(trace: Trace) -> float:
    python = install.libraries() / "bin/python"
    seconds = output_of(python, "-Bm", "bench.node_seconds", trace.path, trace.untimed_blocks)
    return float(seconds) * 1e6 / trace.orders


def floors(figures: Figures, workload: str) -> dict[str, float]:
    """By the lanes that this processor has, narrowest first."""
    share = DERIVATIVE_SHARE[workload]
    return {
        lanes: figures[f"hashing/{lanes}/derivative"]["micros"] * share
        + figures[f"hashing/{lanes}/spot"]["micros"] * (1 - share)
        for lanes in LANES
        if f"hashing/{lanes}/spot" in figures
    }


def print_table(heading: list[str], rows: list[list[str]]) -> None:
    for row in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def print_workloads(figures: Figures, node: dict[str, float]) -> None:
    columns: dict[str, dict[str, str]] = {}
    for workload in DERIVATIVE_SHARE:
        model, engine = (figures[f"{workload}/{kind}"]["micros"] for kind in ("model", "engine"))
        hashing = floors(figures, workload)
        real = node.get(workload)
        columns[workload] = {
            "Real node, µs an order": f"{real:.0f}" if real else "not run",
            "Model, µs an order": f"{model:.1f}",
            "Engine, µs an order": f"{engine:.2f}",
            **{f"Hashing alone ({lanes}), µs": f"{time:.2f}" for lanes, time in hashing.items()},
            "Model, times the node's speed": f"{real / model:.0f}" if real else "not run",
            "Engine, times the node's speed": f"{real / engine:.0f}" if real else "not run",
            "Engine, times the model's speed": f"{model / engine:.1f}",
            "Engine's time over the fastest hashing": f"{engine / min(hashing.values()):.1f}",
        }
    labels = next(iter(columns.values()))
    rows = [[label, *(column[label] for column in columns.values())] for label in labels]
    print_table(["", *columns], rows)
    print("The node's time includes its store and its signature checks.\n")


def print_scaling(figures: Figures) -> None:
    rows = []
    for resting in (100_000, 1_000_000):
        run = figures[f"scaling/{resting}"]
        rows.append([f"{resting:,}", f"{run['micros']:.2f}", f"{run['bytes'] / resting:.0f}"])
    print_table(["Resting orders", "Engine, µs an order", "Heap bytes a resting order"], rows)


def process_cost(dexspec: Path, implementation: str, trace: Trace) -> tuple[float, float]:
    """The processor seconds and the peak megabytes of one whole run."""
    with tempfile.NamedTemporaryFile("r") as usage:
        # Started from Python itself, a process would inherit Python's peak memory.
        timer = ["/usr/bin/time", "--format=%U %S %M", f"--output={usage.name}"]
        output_of(*timer, dexspec, "run", "--no-invariants", "--impl", implementation, trace.path)
        user, system, kilobytes = map(float, usage.read().split())
    return user + system, kilobytes / 1024


def print_processes(dexspec: Path, traces: list[Trace]) -> None:
    rows = []
    for trace in traces:
        model, model_memory = process_cost(dexspec, "ref", trace)
        engine, engine_memory = process_cost(dexspec, "engine", trace)
        times = [f"{model:.2f}", f"{engine:.2f}", f"{model / engine:.1f}"]
        rows.append([f"{trace.orders:,}", *times, f"{model_memory:.1f}", f"{engine_memory:.1f}"])
    print_table(["Orders", "Model, s", "Engine, s", "Ratio", "Model, MB", "Engine, MB"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description="Measures speed and memory.")
    parser.add_argument("--bench", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--dexspec", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--no-node", action="store_true", help="leave out the real node")
    parser.add_argument("--repetitions", type=int, default=3, help="of each benchmark (default: 3)")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        traces = write_traces(options.bench, Path(folder))
        print("timing the model, the engine and hashing", file=sys.stderr)
        figures = run_benchmarks(options.bench, options.repetitions)
        node = {}
        for name in () if options.no_node else DERIVATIVE_SHARE:
            print(f"timing the node on {name}", file=sys.stderr)
            node[name] = node_micros(traces[name])
        print_workloads(figures, node)
        print_scaling(figures)
        print_processes(options.dexspec, [first_tenth(traces["long"]), traces["long"]])


if __name__ == "__main__":
    main()
