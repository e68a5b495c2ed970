"""The parts of the adapter that need no node. live_test.py has those that do."""

import io
import json
from pathlib import Path

import pytest

from adapters.injectived import decimals, install, launch, settings, state
from adapters.injectived.protocol import Halted, Unsupported, serve

HEADER = {"dexspec_trace": 1, "genesis": {}, "next_time": "T"}


class FakeChain:
    def __init__(self):
        self.closed = False

    def start(self, header):
        return {"state": {"next": header["next_time"]}}

    def apply(self, txs, next_time):
        if txs:
            raise {"halt": Halted, "refuse": Unsupported, "crash": KeyError}[txs[0]]("why")
        return {"txs": []}

    def close(self):
        self.closed = True


def block(*txs):
    return {"txs": txs, "next_time": "T"}


def answers_to(requests, chains):
    def new_chain():
        chains.append(FakeChain())
        return chains[-1]

    output = io.StringIO()
    serve((json.dumps(request).encode() for request in requests), output, new_chain)
    return [json.loads(line) for line in output.getvalue().splitlines()]


def test_a_halt_or_a_refusal_ends_the_chain_and_a_header_starts_another():
    chains = []
    requests = [HEADER, block(), block("halt"), block(), HEADER, block("refuse"), HEADER, HEADER]
    started = {"state": {"next": "T"}}
    assert answers_to(requests, chains) == [
        started,
        {"txs": []},
        {"halt": True},
        {"unsupported": "no chain is running: send a header first"},
        started,
        {"unsupported": "why"},
        started,
        started,
    ]
    assert [chain.closed for chain in chains] == [True] * 4


def test_a_request_that_is_no_object_ends_the_adapter_by_its_number():
    with pytest.raises(SystemExit, match="request 2 is not a JSON object"):
        answers_to([HEADER, 5], [])


def test_a_crash_is_no_answer_and_still_stops_the_node():
    chains = []
    with pytest.raises(KeyError):
        answers_to([HEADER, block("crash")], chains)
    assert chains[0].closed


@pytest.mark.parametrize(
    ("text", "wire"),
    [
        (None, ""),
        ("0.000000000000000000", "0"),
        ("1.500000000000000000", "1500000000000000000"),
        ("-0.000000000000000001", "-1"),
        ("9" * 60 + "." + "9" * 18, "9" * 78),
    ],
)
def test_decimals_keep_every_digit(text, wire):
    assert decimals.to_wire(text) == wire
    assert decimals.from_wire(wire) == text


def test_a_decimal_is_never_rounded():
    with pytest.raises(ValueError, match="18 places"):
        decimals.to_wire("0." + "1" * 19)


def test_an_export_becomes_flat_keys():
    order = {"order_hash": "q80="}
    exported = {
        "balances": [{"subaccount_id": "0x1", "denom": "a/b", "deposits": {"total": "1"}}],
        "spot_markets": [{"market_id": "0x2", "ticker": "A/B"}],
        "spot_orderbook": [{"market_id": "0x2", "isBuySide": False, "orders": [order]}],
        "denom_min_notionals": [],
        "fee_discount_schedule": None,
        "is_spot_exchange_enabled": False,
    }
    assert state.exchange_keys(exported) == {
        "balances/0x1/a/b": {"total": "1"},
        "spot_markets/0x2": {"ticker": "A/B"},
        "spot_orderbook/0x2/sell/0xabcd": order,
        "is_spot_exchange_enabled": False,
    }


def test_later_releases_add_keys():
    price = {"price": "1"}
    oracle = {"price_feed_price_states": [], "provider_states": [], "pyth_price_states": []}
    oracle["pyth_pro_price_states"] = [{"feed_id": 7, "price_state": price}]
    assert state.price_keys(oracle) == {"prices/PythPro/7": price}
    insurance = {
        "insurance_funds": [],
        "vouchers": [{"address": "inj1a", "voucher": {"denom": "usdt", "amount": "3"}}],
        "failed_redemption_schedules": [{"id": "2", "schedule": {"id": "9"}, "err": "why"}],
    }
    assert state.insurance_keys(insurance) == {
        "insurance_vouchers/inj1a/usdt": "3",
        "failed_redemptions/2": {"id": "9"},
    }


def test_a_chain_id_follows_the_node():
    assert launch.node_and_chain_id("1.20") == ("1.20", "injective-777")
    assert launch.node_and_chain_id("./a,b,chain-id=byb-1") == ("./a,b", "byb-1")
    with pytest.raises(install.InstallError, match="chain id"):
        launch.node_and_chain_id("1.20,chain-id=")


def test_a_note_is_taken_once(tmp_path):
    take = launch.note_taker(str(tmp_path / "notes"))
    for note in "aba":
        take(note)
    assert (tmp_path / "notes").read_text() == "a\nb\n"


def test_changes_show_new_altered_and_removed_keys():
    before, after = {"kept": 1, "altered": 1, "gone": 1}, {"kept": 1, "altered": 2, "new": False}
    assert state.changes(before, after) == {"altered": 2, "gone": None, "new": False}


def test_a_setting_applies_in_its_own_section_only():
    toml = 'laddr = "a"\n[rpc]\nladdr = "b"\n[p2p]\nladdr = "tcp://0.0.0.0:26656"\npex = true\n'
    assert settings.edited(toml, settings.for_home(Path("/h"), "inj")["config.toml"]) == (
        'laddr = "a"\n[rpc]\nladdr = "unix:///h/rpc.sock"\n'
        '[p2p]\nladdr = "tcp://127.0.0.1:0"\npex = false\n'
    )


def test_a_path_is_the_users_own_binary(tmp_path, capsys):
    binary = tmp_path / "fork"
    binary.touch()
    assert launch.main(["--node", str(binary), "--prepare"]) == 2
    assert "neither a version nor an executable" in capsys.readouterr().err
    binary.chmod(0o755)
    assert install.node_binary(str(binary)) == binary


def test_a_failed_installation_leaves_nothing_that_looks_ready(tmp_path, monkeypatch):
    def run(command):
        if "venv" not in command:
            raise install.InstallError("no such release")
        Path(command[-1]).mkdir()

    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(install, "_run", run)
    with pytest.raises(install.InstallError):
        install.node_binary("0.0.1")
    assert [path.name for path in (tmp_path / "dexspec/injectived").iterdir()] == ["lock"]
