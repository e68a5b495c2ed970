"""A node's binary: what it says of itself, and the files that its `init` writes."""

import json
import os
import subprocess
import tempfile
from collections.abc import Callable
from functools import cache, cached_property
from pathlib import Path

from . import reflection, releases
from .accounts import Profile
from .protocol import Json
from .protojson import Codec

# The node does one thing at a time and lives for seconds, so Go's other threads and its eager
# garbage collector would only cost processor time.
GO_RUNTIME = {"GOMAXPROCS": "1", "GOGC": "400"}


class Binary:
    def __init__(self, path: Path, chain_id: str):
        self.path, self.chain_id = path, chain_id
        self._types: reflection.Types | None = None
        self._codec = cache(self._new_codec)

    def environment(self, home: Path | str) -> dict[str, str]:
        libraries = filter(None, [str(self.path.parent), os.environ.get("LD_LIBRARY_PATH")])
        # A variable such as INJECTIVED_P2P_SEEDS would override the private chain's settings.
        own = ("INJECTIVE", self.path.name.upper() + "_")
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(own)}
        folders = dict.fromkeys(("HOME", "TMPDIR"), str(home))  # it leaves files in both
        return GO_RUNTIME | inherited | folders | {"LD_LIBRARY_PATH": ":".join(libraries)}

    @cached_property
    def fresh_home(self) -> dict[str, str]:
        """The text of each file, by its path."""
        with tempfile.TemporaryDirectory() as home:
            self._run(home, "init", "dexspec", "--chain-id", self.chain_id)
            files = [*Path(home).glob("config/*.*"), *Path(home).glob("data/*.json")]
            if not files:
                raise SystemExit(f"{self.path} init wrote no files")
            return {str(path.relative_to(home)): path.read_text() for path in files}

    def default_genesis(self) -> Json:
        return dict(json.loads(self.fresh_home["config/genesis.json"]))

    @cached_property
    def release(self) -> releases.Release:
        return releases.of_node(self.default_genesis())

    @cached_property
    def version(self) -> str:
        return str(self.default_genesis().get("app_version") or "of no stated version")

    @cached_property
    def profile(self) -> Profile:
        with tempfile.TemporaryDirectory() as home:
            spellings = json.loads(self._run(home, "keys", "parse", "00" * 20, "--output", "json"))
        parameters = self.default_genesis()["app_state"]["exchange"]["params"]
        return Profile(
            prefix=spellings["formats"][0].rpartition("1")[0],
            denom=parameters["spot_market_instant_listing_fee"]["denom"],
        )

    def learn_types(self, ask: Callable[[str], bytes]) -> None:
        """`ask` puts a query to a running node. Only the first node is asked."""
        self._types = self._types or reflection.Types(ask(reflection.QUERY))

    def codec(self, release: releases.Release | None) -> Codec:
        """It shows the vocabulary of `release`, or for None all that the node has."""
        return self._codec(release)

    def _new_codec(self, release: releases.Release | None) -> Codec:
        assert self._types, "no node has been asked for its types"
        return Codec(self._types, releases.last_numbers(release) if release else {})

    def _run(self, home: str, *words: str) -> str:
        done = subprocess.run(
            [self.path, *words, "--home", home],
            env=self.environment(home),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        if done.returncode != 0:
            raise SystemExit(f"{self.path} {words[0]} failed:\n{done.stderr[-2000:]}")
        return done.stdout or done.stderr
