"""The command line: installs what is missing, then serves from the environment that has it."""

import argparse
import os
import re
import signal
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path

from . import install


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="injectived-adapter",
        description="Speaks dexspec's adapter protocol for a private, local injectived chain.",
    )
    parser.add_argument(
        "--node",
        default=install.SPECIFIED_RELEASE,
        metavar="VERSION|PATH[,chain-id=ID]",
        help="a release of injective-core on PyPI, or your own binary (default: %(default)s)",
    )
    parser.add_argument(
        "--notes", metavar="FILE", help="add notes for the user to this file, and not to the log"
    )
    parser.add_argument("--prepare", action="store_true", help="install, and do not serve")
    parser.add_argument(
        "--decode", action="store_true", help="turn protobuf bytes into JSON, and run no trace"
    )
    options = parser.parse_args(words)
    try:
        choice, chain_id = node_and_chain_id(options.node)
        binary = install.node_binary(choice)
        environment = install.libraries()
    except (install.InstallError, OSError) as error:
        print(f"injectived adapter: {error}", file=sys.stderr)
        return 2
    if options.prepare:
        return 0
    if Path(sys.prefix).resolve() != environment.resolve():
        python, script = str(environment / "bin/python"), Path(__file__).with_name("__main__.py")
        os.execv(python, [python, "-IB", str(script), *words])
    _serve(binary, chain_id, note_taker(options.notes), options.decode)
    return 0


def node_and_chain_id(text: str) -> tuple[str, str]:
    choice, is_given, chain_id = text.partition(",chain-id=")
    if is_given and not re.fullmatch(r"[\w.-]{1,48}", chain_id, re.ASCII):
        raise install.InstallError(f"expected a chain id such as byb-1, found {chain_id!r}")
    return choice, chain_id or install.CHAIN_ID


def note_taker(path: str | None) -> Callable[[str], None]:
    """It takes each note once."""

    def take(note: str) -> None:
        if path:
            with open(path, "a") as notes:
                notes.write(note + "\n")
        else:
            print(f"note: {note}", file=sys.stderr)

    return cache(take)


def _serve(path: Path, chain_id: str, take_note: Callable[[str], None], decodes: bool) -> None:
    # These need the libraries, which only this interpreter has.
    from . import decoding
    from .binary import Binary
    from .chain import Chain
    from .protocol import serve

    # Leaving by an exception stops the node and removes its folder.
    for ending in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(ending, lambda number, _frame: sys.exit(128 + number))
    binary = Binary(path, chain_id)
    if decodes:
        decoding.serve(sys.stdin.buffer, sys.stdout, decoding.codec_of(binary))
    else:
        serve(sys.stdin.buffer, sys.stdout, lambda: Chain(binary, take_note))
