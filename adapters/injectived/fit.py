"""Whether a header suits a node, and what the user must be told if it suits it only in part."""

from . import releases
from .accounts import Profile
from .binary import Binary
from .protocol import Json, Unsupported
from .protojson import Codec


def check(binary: Binary, header: Json) -> releases.Release:
    """The release of the header's rules. Raises `Unsupported` if the node cannot run the trace."""
    try:
        release = releases.of_rules(header.get("rules"))
    except Unsupported as refusal:
        raise Unsupported(f"{refusal}; {_advice(binary)}") from None
    if release > binary.release:
        raise Unsupported(
            f"the rules {releases.rules_name(release)} are of a later release; {_advice(binary)}"
        )
    asked = Profile(**header.get("chain") or {})
    if asked != binary.profile:
        raise Unsupported(
            f"the trace is of the chain {asked}, and the node is built for {binary.profile}: use"
            f" `--chain {binary.profile}`, or that chain's own binary as `injectived@PATH`"
        )
    return release


def notes_on_older_rules(binary: Binary, release: releases.Release, codec: Codec) -> list[str]:
    rules = releases.rules_name(release)
    hidden = [
        f"{name.removeprefix('injective.').removeprefix('exchange.v2.')}.{field}"
        for name in releases.last_numbers(release)
        for field in codec.hidden_fields(name)
    ]
    notes = [f"the rules {rules} are of an earlier release; {_advice(binary)}"]
    if hidden:
        notes.append(f"{rules} lacks these fields, so they were left out: {', '.join(hidden)}")
    return notes


def _advice(binary: Binary) -> str:
    verdict = "fits it" if binary.release in releases.RELEASES else "is the nearest"
    rules = releases.rules_name(binary.release)
    return f"the node is {binary.version}, and `--rules {rules}` {verdict}"
