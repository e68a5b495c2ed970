"""The command line: installs what is missing, then serves from the environment that has it."""

import argparse
import os
import signal
import sys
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
        metavar="VERSION|PATH",
        help="a release of injective-core on PyPI, or your own binary (default: %(default)s)",
    )
    parser.add_argument("--prepare", action="store_true", help="install, and do not serve")
    options = parser.parse_args(words)
    try:
        binary = install.node_binary(options.node)
        environment = install.libraries()
    except (install.InstallError, OSError) as error:
        print(f"injectived adapter: {error}", file=sys.stderr)
        return 2
    if options.prepare:
        return 0
    if Path(sys.prefix).resolve() != environment.resolve():
        python, script = str(environment / "bin/python"), Path(__file__).with_name("__main__.py")
        os.execv(python, [python, "-IB", str(script), *words])
    _serve(binary, drop_newer_fields=options.node != install.SPECIFIED_RELEASE)
    return 0


def _serve(binary: Path, drop_newer_fields: bool) -> None:
    # These need the libraries, which only this interpreter has.
    from .chain import Chain
    from .node import Release
    from .protocol import serve

    # Leaving by an exception stops the node and removes its folder.
    for ending in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(ending, lambda number, _frame: sys.exit(128 + number))
    release = Release(binary)
    serve(sys.stdin.buffer, sys.stdout, lambda: Chain(release, drop_newer_fields))
