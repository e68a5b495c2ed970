"""The node's configuration: nothing listens beyond this machine, and nothing is kept."""

import json
import re
from pathlib import Path

from .protocol import Json
from .releases import Release

BLOCK_BYTES = 100_000_000  # CometBFT allows little more


def flags(release: Release) -> list[str]:
    """From 1.20 on the node ignores the timeouts in its configuration."""
    timeouts = ["--unsafe-consensus-timeout-commit=1ns", "--unsafe-consensus-timeout-propose=3600s"]
    return ["--log-level=error", *(timeouts if release >= (1, 20) else [])]


def for_home(home: Path, native_denom: str) -> dict[str, Json]:
    """Each configuration file's settings, by `section.key`."""
    return {
        "config.toml": {
            "db_backend": "memdb",
            "log_level": "error",
            "priv_validator_laddr": f"unix://{home}/signer.sock",
            "rpc.laddr": f"unix://{home}/rpc.sock",
            "rpc.pprof_laddr": "",
            "rpc.max_body_bytes": 2 * BLOCK_BYTES,
            "rpc.max_request_batch_size": 0,
            "rpc.timeout_broadcast_tx_commit": "600s",  # also limits the time for any reply
            "p2p.laddr": "tcp://127.0.0.1:0",
            "p2p.pex": False,
            "mempool.size": 100_000,
            "mempool.max_tx_bytes": BLOCK_BYTES,
            "mempool.max_txs_bytes": BLOCK_BYTES,
            "mempool.recheck": False,
            "mempool.cache_size": 0,
            "consensus.timeout_commit": "0s",
            "consensus.timeout_propose": "3600s",
            "tx_index.indexer": "null",
        },
        "app.toml": {
            "app-db-backend": "memdb",
            "minimum-gas-prices": "0" + native_denom,
            "api.enable": False,
            "grpc.enable": False,
            "grpc-web.enable": False,
            "json-rpc.enable": False,
        },
    }


def edited(toml: str, settings: Json) -> str:
    """`toml`, with new values for those of `settings` that it has."""
    lines, section = [], ""
    for line in toml.splitlines():
        if heading := re.match(r"\[(.+)\]", line):
            section = heading[1] + "."
        key = line.partition(" = ")[0]
        if section + key in settings:
            line = f"{key} = {json.dumps(settings[section + key])}"
        lines.append(line)
    return "\n".join(lines) + "\n"
