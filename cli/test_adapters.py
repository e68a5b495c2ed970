"""Commands of honest and of faulty adapters, which the tests of several commands use."""

import json
import os
import shlex
import sys
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
AUCTION = ROOT / "examples/spot-auction.jsonl"
DEPOSITS = ROOT / "conformance/deposits"
SERVE = shlex.join([os.environ["DEXSPEC"], "serve"])
SMALL = shlex.join([sys.executable, str(ROOT / "examples/adapter/deposits.py")])
WRONG_FEE = f"{shlex.join([sys.executable, str(ROOT / 'examples/adapter/wrong_fee.py')])} {SERVE}"


def altered(statement: str) -> str:
    """The model, with a Python statement run on each `answer`."""
    code = (
        "import json, sys\nfor line in sys.stdin:\n"
        f" answer = json.loads(line); txs = answer.get('txs', [])\n {statement}\n"
        " print(json.dumps(answer), flush=True)"
    )
    return f"{SERVE} | {shlex.join([sys.executable, '-c', code])}"


def always(answer: object) -> str:
    return f"while read -r _; do printf '%s\\n' {shlex.quote(json.dumps(answer))}; done"


def eventually(condition: Callable[[], object]) -> object:
    deadline = time.monotonic() + 20
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()
