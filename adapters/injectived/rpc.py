"""CometBFT's JSON-RPC, over a unix socket."""

import base64
import http.client
import json
import socket
from pathlib import Path

from .protocol import Json

Call = tuple[str, Json]  # a method and its parameters


class Rpc(http.client.HTTPConnection):
    def __init__(self, path: Path):
        super().__init__("localhost")
        self._path = path

    def connect(self) -> None:
        self.sock = socket.socket(socket.AF_UNIX)
        self.sock.connect(str(self._path))

    def reply(self, call: Call) -> Json:
        """The whole reply: it has a `result` or an `error`."""
        return self._post([call])[0]

    def results(self, calls: list[Call]) -> list[Json]:
        replies = self._post(calls)
        for (method, _), reply in zip(calls, replies, strict=True):
            if "error" in reply:
                raise RuntimeError(f"{method}: {reply['error']}")
        return [reply["result"] for reply in replies]

    def queries(self, requests: list[tuple[str, bytes]]) -> list[bytes]:
        """The application's answers. A request is a path and its encoded argument."""
        calls = [("abci_query", {"path": path, "data": data.hex()}) for path, data in requests]
        responses = [result["response"] for result in self.results(calls)] if calls else []
        for (path, _), response in zip(requests, responses, strict=True):
            if response["code"]:
                raise RuntimeError(f"{path}: {response['log']}")
        return [base64.b64decode(response["value"] or "") for response in responses]

    def _post(self, calls: list[Call]) -> list[Json]:
        batch = [
            {"jsonrpc": "2.0", "id": number, "method": method, "params": parameters}
            for number, (method, parameters) in enumerate(calls)
        ]
        body = json.dumps(batch).encode()
        try:
            self.request("POST", "/", body)
            response = self.getresponse()
        except ConnectionError:  # the node closes a connection that has been idle
            self.close()
            self.request("POST", "/", body)
            response = self.getresponse()
        replies = json.load(response)
        return replies if isinstance(replies, list) else [replies]
