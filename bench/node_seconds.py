"""Prints the seconds that the real node takes to execute the timed blocks of a trace.

usage: python -m bench.node_seconds TRACE UNTIMED_BLOCKS, in the environment of the node's adapter
"""

import json
import sys
from pathlib import Path

from adapters.injectived import install
from adapters.injectived.binary import Binary
from adapters.injectived.chain import Chain


def execution_seconds(trace: Path, untimed_blocks: int) -> float:
    """From each block's precommit to its commit: no signing, sending or querying is counted."""
    header, *blocks = map(json.loads, trace.read_text().splitlines())
    next_times = [block["time"] for block in blocks] + ["2100-01-01T00:00:00Z"]
    binary = Binary(install.node_binary(install.SPECIFIED_RELEASE), install.CHAIN_ID)
    chain = Chain(binary, take_note=lambda note: print(note, file=sys.stderr))
    seconds = []
    try:
        chain.start(header | {"next_time": next_times[0]})
        for block, next_time in zip(blocks, next_times[1:], strict=True):
            result = chain.apply(block["txs"], next_time)
            if any(tx["code"] for tx in result["txs"]):
                raise SystemExit(f"{trace}: a transaction of block {block['height']} failed")
            seconds.append(chain.node.validator.execution_seconds)
    finally:
        chain.close()
    return sum(seconds[untimed_blocks:])


if __name__ == "__main__":
    print(execution_seconds(Path(sys.argv[1]), int(sys.argv[2])))
