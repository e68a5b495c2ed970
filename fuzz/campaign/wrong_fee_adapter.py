#!/usr/bin/env python3
"""An adapter for tests: the model, but with the last digit of each spot fee off by one."""

import json
import os
import subprocess
import sys


def spoil(answer: str) -> str:
    result = json.loads(answer)
    for event in result.get("end_events", []):
        if event["@type"].endswith(".EventBatchSpotExecution"):
            for trade in event["trades"]:
                trade["fee"] = trade["fee"][:-1] + str(int(trade["fee"][-1]) ^ 1)
    return json.dumps(result)


def main() -> None:
    command = [os.environ.get("DEXSPEC", "dexspec"), "serve"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as model:
        for answer in model.stdout or ():
            print(spoil(answer), flush=True)
    sys.exit(model.returncode)


if __name__ == "__main__":
    main()
