"""An adapter with a planted error: each spot fee that it reports is off in the last place.

Everything else comes from the command that it is given:
    python3 examples/adapter/wrong_fee.py dexspec serve
"""

import json
import subprocess
import sys
from typing import Any


def spoil_fees(answer: dict[str, Any]) -> None:
    in_transactions = [event for tx in answer.get("txs", []) for event in tx.get("events", [])]
    for event in in_transactions + answer.get("end_events", []):
        if event["@type"].endswith(".EventBatchSpotExecution"):
            for trade in event["trades"]:
                trade["fee"] = trade["fee"][:-1] + str(int(trade["fee"][-1]) ^ 1)


def main() -> None:
    # The other command reads the requests itself, from the standard input that it inherits.
    with subprocess.Popen(sys.argv[1:], stdout=subprocess.PIPE) as honest:
        for line in honest.stdout or []:
            answer = json.loads(line)
            spoil_fees(answer)
            print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
