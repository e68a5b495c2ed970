"""Builds and runs the layers of testing in a scratch copy of the checkout."""

import os
import re
import resource
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from fuzz.planted.faults import ROOT

LAYERS = ("suite", "invariants", "differential", "fuzzer")


@dataclass(frozen=True)
class Outcome:
    caught: bool
    cases: int  # Traces, chains or fuzzer inputs run, the catching one included.
    seconds: float  # CPU time.
    cause: str


class Scratch:
    """A copy with a Bazel server of its own, in which a fault costs one compile and one link."""

    def __init__(self, folder: Path, budgets: dict[str, int]) -> None:
        self.folder = folder
        self.budgets = budgets
        ignored = shutil.ignore_patterns(".git", ".build", "bazel-*", ".*_cache", "__pycache__")
        shutil.copytree(ROOT, folder, ignore=ignored, dirs_exist_ok=True)

    def close(self) -> None:
        subprocess.run(["bazel", "clean", "--expunge"], cwd=self.folder, capture_output=True)

    def build(self, layer: str, faulty: bool) -> None:
        target = ["//fuzz:planted_layer"]
        if layer == "fuzzer":
            target = ["--config=asan", "//fuzz:differential_fuzzer"]
        # Faulty objects are of no use to a later build.
        self._bazel(f"--remote_upload_local_results={not faulty}", *target)

    def make_seeds(self) -> None:
        self._bazel("//fuzz:chain_inputs")
        (self.folder / "seeds").mkdir(exist_ok=True)
        command = ["bazel-bin/fuzz/chain_inputs", "seeds", "seeds"]
        subprocess.run(command, cwd=self.folder, check=True)

    def run(self, layer: str, subject: str) -> Outcome:
        before = _children_seconds()
        result = subprocess.run(
            self._command(layer, subject),
            cwd=self.folder,
            env=os.environ | {"LLVM_PROFILE_FILE": os.devnull, "ASAN_OPTIONS": "symbolize=0"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            errors="replace",
        )
        counts = re.findall(r"^(?:case|stat::number_of_executed_units:) (\d+)", result.stdout, re.M)
        if not counts:
            raise RuntimeError(f"the {layer} layer did not start:\n{result.stdout}")
        finding = re.search(r"^FINDING: (.*)", result.stdout, re.M)
        caught = result.returncode != 0
        cause = finding[1] if finding else "a crash" if caught else ""
        return Outcome(caught, int(counts[-1]), round(_children_seconds() - before, 2), cause)

    def _bazel(self, *arguments: str) -> None:
        # Both compile in large units, and are fast enough here without optimization.
        command = ["bazel", "build", *arguments, "--per_file_copt=^//(engine|ref)[/:]@-O0"]
        result = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        if result.returncode != 0:
            raise RuntimeError(f"the build failed:\n{result.stderr}")

    def _command(self, layer: str, subject: str) -> list[str]:
        if layer == "fuzzer":
            shutil.rmtree(self.folder / "grown", ignore_errors=True)
            (self.folder / "grown").mkdir()
            options = ["-seed=1", f"-runs={self.budgets[layer]}", "-print_final_stats=1"]
            return ["bazel-bin/fuzz/differential_fuzzer", *options, "grown", "seeds"]
        cases = self._recordings() if layer == "suite" else map(str, range(self.budgets[layer]))
        return ["bazel-bin/fuzz/planted_layer", layer, subject, *cases]

    def _recordings(self) -> list[str]:
        """Shortest first, since most faults show in a short one."""
        traces = sorted(self.folder.glob("conformance/*/*.jsonl*"))
        traces.sort(key=lambda trace: trace.stat().st_size)
        return [str(trace.relative_to(self.folder)) for trace in traces]


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
