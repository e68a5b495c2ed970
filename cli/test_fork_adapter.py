"""The adapter of a fork that adds a message, fields, an event and state keys to the model's.

Its arguments are the reward that a stamp earns, and the command of the model's adapter.
"""

import json
import subprocess
import sys
from typing import Any

STAMP = "/injective.exchange.v2.MsgStampPassport"
Json = dict[str, Any]


def stamped(message: Json, reward: str) -> Json:
    return {
        "code": 0,
        "responses": [{"@type": STAMP + "Response", "page": message["page"]}],
        "events": [{"@type": "/byb.passports.v1.EventStamp", "reward": reward}],
    }


def main(reward: str, command: str) -> None:
    pipe = subprocess.PIPE
    with subprocess.Popen(command, shell=True, stdin=pipe, stdout=pipe, text=True) as model:

        def ask(request: Json) -> Any:
            assert model.stdin is not None
            assert model.stdout is not None
            print(json.dumps(request), file=model.stdin, flush=True)
            return json.loads(model.stdout.readline())

        for request in map(json.loads, sys.stdin):
            if "genesis" in request:
                pages = request["genesis"]["exchange"]["params"].pop("passport_pages", "32")
                answer = ask(request)
                answer["state"]["params"]["passport_pages"] = pages
            else:
                txs = request["txs"]
                memos = [message.pop("memo") for tx in txs for message in tx if "memo" in message]
                answer = ask(request | {"txs": [tx for tx in txs if tx[0]["@type"] != STAMP]})
                for index, tx in enumerate(txs):
                    if tx[0]["@type"] == STAMP:
                        answer["txs"].insert(index, stamped(tx[0], reward))
                        answer["state"][f"passports/{tx[0]['sender']}"] = {"memos": memos}
            print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
