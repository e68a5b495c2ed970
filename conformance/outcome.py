"""What an implementation makes of a trace's input, in a form that a test can question."""

import json
import os
import subprocess
from decimal import Decimal
from pathlib import Path
from typing import Any

Record = dict[str, Any]


class Outcome:
    """The results of `dexspec fill`, which ignores the expectations that the trace came with."""

    def __init__(self, trace: Path, *options: str) -> None:
        command = [os.environ["DEXSPEC"], "fill", *options, str(trace)]
        filled = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
        self.blocks: list[Record] = [json.loads(line)["expect"] for line in filled.splitlines()]

    def codes(self) -> list[int]:
        """Of all transactions, in order."""
        return [tx["code"] for block in self.blocks for tx in block.get("txs", [])]

    def proposals(self) -> list[str]:
        return [result for block in self.blocks for result in block.get("proposals", {}).values()]

    def events(self, name: str) -> list[Record]:
        events: list[Record] = []
        for block in self.blocks:
            events += block.get("begin_events", [])
            events += [event for tx in block.get("txs", []) for event in tx.get("events", [])]
            events += block.get("end_events", [])
        return [event for event in events if event["@type"].endswith("." + name)]

    def table(self, name: str, height: int | None = None) -> Record:
        """The state keys under `name/`, without that part, after a block: by default the last."""
        state: Record = {}
        for block in self.blocks[:height]:
            state |= block.get("state", {})
        return {
            key.removeprefix(name + "/"): value
            for key, value in state.items()
            if key.startswith(name + "/") and value is not None
        }


def numbers(records: list[Record], field: str) -> list[Decimal]:
    return [Decimal(record[field]) for record in records]
