"""Plants each fault in a scratch copy, and reports which layers catch it and how soon.

Exits 1 unless every fault is caught, and 95% of them without the recorded suite.
"""

import argparse
import json
import sys
import tempfile
from contextlib import closing
from dataclasses import asdict
from pathlib import Path

from fuzz.planted.faults import Fault, all_faults
from fuzz.planted.layers import LAYERS, Outcome, Scratch

# By fault, then by layer.
Results = dict[str, dict[str, Outcome]]


def cell(outcome: Outcome | None) -> str:
    if outcome is None:
        return "not run"
    return f"{outcome.cases} ({outcome.seconds:.1f} s)" if outcome.caught else "missed"


def catchers(outcomes: dict[str, Outcome]) -> set[str]:
    return {layer for layer, outcome in outcomes.items() if outcome.caught}


def report(results: Results) -> bool:
    """Prints a Markdown table and its totals. Returns whether enough was caught."""
    print("| Fault |", " | ".join(LAYERS), "|\n|" + "---|" * (len(LAYERS) + 1))
    for name, outcomes in results.items():
        print(f"| {name} |", " | ".join(cell(outcomes.get(layer)) for layer in LAYERS), "|")
    print()
    for layer in LAYERS:
        tried = [outcomes[layer] for outcomes in results.values() if layer in outcomes]
        print(f"- {layer}: {sum(outcome.caught for outcome in tried)} of {len(tried)} tried")
    unaided = sum(bool(catchers(outcomes) - {"suite"}) for outcomes in results.values())
    caught = sum(bool(catchers(outcomes)) for outcomes in results.values())
    print(f"- without the suite: {unaided} of {len(results)}; with it: {caught} of {len(results)}")
    return caught == len(results) and 100 * unaided >= 95 * len(results)


def require_clean(scratch: Scratch, layers: list[str], faults: list[Fault]) -> None:
    """A layer that fails on the unchanged code would seem to catch everything."""
    scratch.build(layers[0], faulty=False)
    for layer in layers:
        one_sided = layer in ("suite", "invariants")
        for subject in sorted({fault.folder for fault in faults}) if one_sided else ["ref"]:
            if (outcome := scratch.run(layer, subject)).caught:
                raise RuntimeError(f"the {layer} layer fails without a fault: {outcome}")


def try_faults(scratch: Scratch, layers: list[str], faults: list[Fault], results: Results) -> None:
    """The layers must share one build."""
    if "fuzzer" in layers:
        scratch.make_seeds()
    require_clean(scratch, layers, faults)
    # A folder's files mostly share a unit, so one compile undoes a fault and plants the next.
    for fault in sorted(faults, key=lambda x: x.file):
        with fault.planted_in(scratch.folder):
            scratch.build(layers[0], faulty=True)
            outcomes = {layer: scratch.run(layer, fault.folder) for layer in layers}
        results[fault.name] |= outcomes
        details = {layer: asdict(outcome) for layer, outcome in outcomes.items()}
        print(json.dumps({"fault": fault.name} | details), file=sys.stderr, flush=True)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="fuzz/planted/run", description=__doc__)
    parser.add_argument("prefixes", nargs="*", metavar="NAME", help="of faults; a prefix will do")
    parser.add_argument("--layers", nargs="+", choices=LAYERS, default=LAYERS)
    parser.add_argument("--invariants", type=int, default=60, metavar="CHAINS")
    parser.add_argument("--differential", type=int, default=600, metavar="CHAINS")
    parser.add_argument("--fuzzer", type=int, default=100, metavar="INPUTS")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    faults = [x for x in all_faults() if x.name.startswith(tuple(arguments.prefixes or [""]))]
    if not faults:
        raise RuntimeError("no fault has such a name")
    results: Results = {fault.name: {} for fault in faults}
    budgets = {layer: getattr(arguments, layer) for layer in LAYERS if layer != "suite"}
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Scratch(Path(folder), budgets)) as scratch,
    ):
        for group in (LAYERS[:-1], LAYERS[-1:]):
            if layers := [layer for layer in group if layer in arguments.layers]:
                try_faults(scratch, layers, faults, results)
    return 0 if report(results) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RuntimeError as error:
        print(f"fuzz/planted/run: {error}", file=sys.stderr)
        sys.exit(2)
