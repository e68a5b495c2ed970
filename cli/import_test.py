"""`dexspec import`, and what the other commands say to its inputs.

sdk_prints.json.gz holds messages that were built offline from the values below, with sdk-ts 1.20.50
and injective-py 1.16.2. Its keys are "SDK API MESSAGE FORM". It lacks the EIP-712 forms of
v1beta1's MsgLiquidatePosition, in which sdk-ts scales once too often.
"""

import gzip
import json
import os
from decimal import Decimal
from pathlib import Path

import pytest

PRINTS = json.loads(gzip.decompress(Path(__file__).with_name("sdk_prints.json.gz").read_bytes()))
TRADER = "inj1peyhmng3nw2f7uc6fahs4z9yj8fdcc26x2dqgk"
BOT = "inj1kapprhk7qqpu7c7swd5xn7cs23nxa5rxaglnrm"
SUBACCOUNT = "0x0e497dcd119b949f731a4f6f0a88a491d2dc615a" + "0" * 24
SPOT = "0x8ce89dab4865551124173b2fd40d8bde18698724ee4f17c04a95b3fd653ab0f7"
PERPETUAL = "0x6cd1d23a653180c451c5b01c1927f55e71c6cb467de65585aaa3f752b32e6da2"
ORDER = PRINTS["py v2 MsgCreateSpotLimitOrder json"]
TEXT_ORDER = PRINTS["ts v2 MsgCreateSpotMarketOrder toWeb3"]
HEADER = {"dexspec_trace": 1, "genesis": "standard"}


def order(market, price, quantity, cid, **fields):
    info = {"subaccount_id": SUBACCOUNT, "fee_recipient": TRADER, "cid": cid}
    info |= {"price": Decimal(price), "quantity": Decimal(quantity)}
    usual = {"market_id": market, "order_info": info, "order_type": "BUY"}
    return usual | {"trigger_price": Decimal(0)} | fields


def meaning(api, name):
    unit = Decimal(10**6 if api == "v1beta1" else 1)
    spot = order(SPOT, "9.5", 2 * unit, "a")
    derivative = order(PERPETUAL, 10 * unit, 3, "b", margin=15 * unit)
    stop = derivative | {"order_type": "STOP_BUY", "trigger_price": 11 * unit}
    cancel = {"market_id": SPOT, "subaccount_id": SUBACCOUNT, "cid": "a"}
    margin = {"market_id": PERPETUAL, "source_subaccount_id": SUBACCOUNT, "amount": 5 * unit}
    if name == "MsgExec":
        inner = meaning(api, "MsgCreateDerivativeLimitOrder")
        return {"@type": "/cosmos.authz.v1beta1.MsgExec", "grantee": BOT, "msgs": [inner]}
    if name == "MsgGrant":
        authorization = {"msg": "/injective.exchange.v2.MsgDeposit"}
        grant = {"authorization": authorization, "expiration": "2030-03-17T17:46:40Z"}
        return {"@type": "/cosmos.authz.v1beta1.MsgGrant", "granter": TRADER, "grant": grant}
    fields = {
        "MsgCreateSpotLimitOrder": {"order": spot},
        "MsgCreateSpotMarketOrder": {"order": spot},
        "MsgCreateDerivativeLimitOrder": {"order": derivative},
        "MsgCreateDerivativeMarketOrder": {"order": stop},
        "MsgCreateBinaryOptionsLimitOrder": {"order": derivative},
        "MsgCancelSpotOrder": cancel,
        "MsgCancelDerivativeOrder": cancel | {"market_id": PERPETUAL},
        "MsgBatchCancelSpotOrders": {"data": [cancel]},
        "MsgBatchCancelDerivativeOrders": {"data": [cancel | {"market_id": PERPETUAL}]},
        "MsgBatchUpdateOrders": {
            "derivative_market_ids_to_cancel_all": [PERPETUAL],
            "spot_orders_to_cancel": [cancel],
            "spot_orders_to_create": [spot],
            "derivative_orders_to_create": [derivative],
        },
        "MsgIncreasePositionMargin": margin,
        "MsgDecreasePositionMargin": margin,
        "MsgDeposit": {"amount": {"denom": "usdt", "amount": "5000000"}},
        "MsgLiquidatePosition": {"market_id": PERPETUAL, "order": derivative},
    }
    return {"@type": f"/injective.exchange.{api}.{name}", "sender": TRADER} | fields[name]


def seen_as(expected, actual):
    """The parts of `actual` that `expected` speaks of."""
    if isinstance(expected, dict):
        return {key: seen_as(value, actual[key]) for key, value in expected.items()}
    if isinstance(expected, list):
        return [seen_as(*pair) for pair in zip(expected, actual, strict=True)]
    return Decimal(actual) if isinstance(expected, Decimal) else actual


def blocks_of(done):
    assert done.returncode == 0, done.stderr
    return [json.loads(line)["txs"] for line in done.stdout.splitlines()[1:]]


def assert_means(done, expected):
    assert seen_as([[[expected]]], blocks_of(done)) == [[[expected]]]


def imported(dexspec, value, *options):
    return dexspec("import", "-", *options, input=json.dumps(value))


@pytest.mark.parametrize("key", PRINTS)
def test_a_print_of_an_sdk_means_what_was_built_or_is_asked_about(dexspec, key):
    _, api, name, form = key.split()
    is_wire = form in ("toData", "toDirectSign", "toEip712", "json", "full")
    # sdk-ts forgets to scale these back.
    is_wire |= (name, form) == ("MsgExec", "toAmino")
    is_wire |= (api, name) == ("v1beta1", "MsgLiquidatePosition")
    options = []
    done = imported(dexspec, PRINTS[key])
    for option, answer in (("--api", api), ("--decimals", "wire" if is_wire else "text")):
        if done.returncode == 2 and f"say which with {option}" in done.stderr:
            options += [option, answer]
            done = imported(dexspec, PRINTS[key], *options)
    assert_means(done, meaning(api, name))


def test_it_shows_both_readings_where_the_form_does_not_settle_the_decimals(dexspec):
    done = imported(dexspec, PRINTS["ts v2 MsgIncreasePositionMargin toEip712"], "--api", "v2")
    assert (done.returncode, done.stdout) == (2, "")
    assert "amount: this means 5000000000000000000 if decimals are text, and 5 if" in done.stderr
    assert "--decimals text|wire" in done.stderr


def test_it_shows_both_readings_of_an_amino_name(dexspec):
    done = dexspec("import", "examples/sdk/amino-order.json")
    assert (done.returncode, done.stdout) == (2, "")
    assert "price is 10000000 in chain units under v1beta1, and in human units" in done.stderr
    assert "--api v1beta1|v2" in done.stderr


def as_yaml(value, indent=""):
    if isinstance(value, dict):
        return "".join(f"\n{indent}'{k}':{as_yaml(v, indent + '  ')}" for k, v in value.items())
    return " " + json.dumps(value)


def without_type(message):
    return {key: value for key, value in message.items() if key != "@type"}


TRANSACTION = {"body": {"messages": [TEXT_ORDER], "memo": ""}, "auth_info": {}, "signatures": []}
EXPLORED = {"type": TEXT_ORDER["@type"], "value": without_type(TEXT_ORDER)}
AMINO = PRINTS["ts v2 MsgCreateSpotMarketOrder toAmino"]
FORMS = {
    "a message on its own": json.dumps(TEXT_ORDER),
    "a whole transaction": json.dumps(TRANSACTION, indent=1),
    "a query's answer": json.dumps({"tx": TRANSACTION, "tx_response": {"height": "7"}}),
    "a message as an explorer prints it": json.dumps([EXPLORED]),
    "a message in amino JSON": json.dumps(AMINO),
    "a transaction in amino JSON": json.dumps({"chain_id": "injective-1", "msgs": [AMINO]}),
    "sdk-ts's toDirectSign": json.dumps(PRINTS["ts v2 MsgCreateSpotMarketOrder toDirectSign"]),
    "a transaction in YAML": "body:\n  messages:\n  -" + as_yaml(TEXT_ORDER, "    ") + "\n",
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_each_form_is_read_as_people_save_it(dexspec, tmp_path, form, encoding):
    path = tmp_path / "pasted"
    path.write_text(FORMS[form], encoding, newline="\n" if encoding == "utf-8" else "\r\n")
    assert_means(dexspec("import", path), meaning("v2", "MsgCreateSpotMarketOrder"))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("command", ["run", "fill", "check", "audit"])
def test_another_command_names_the_form_and_import(dexspec, tmp_path, form, command):
    path = tmp_path / "pasted.json"
    path.write_text(FORMS[form])
    done = dexspec(command, path)
    assert done.returncode == 2
    assert form in done.stderr
    assert "`dexspec import`" in done.stderr


@pytest.mark.parametrize("txs", [[TRANSACTION], [[TRANSACTION]], [[EXPLORED]], [[AMINO]]])
def test_a_form_inside_a_trace_is_named_too(dexspec, txs):
    done = dexspec("fill", "-", input=json.dumps(HEADER) + "\n" + json.dumps({"txs": txs}))
    assert done.returncode == 2
    assert ":2: txs[0]" in done.stderr
    assert "`dexspec import`" in done.stderr


def test_a_trace_takes_a_wire_value_as_it_stands_and_warns(dexspec):
    done = dexspec("fill", "-", input=json.dumps(HEADER) + "\n" + json.dumps({"txs": [[ORDER]]}))
    price = blocks_of(done)[0][0][0]["order"]["order_info"]["price"]
    assert price == "9500000000000000000.000000000000000000"
    assert "9500000000000000000 looks like the wire value of 9.5" in done.stderr


def test_a_wire_value_in_a_genesis_is_warned_of_and_ten_is_not(dexspec):
    def warning(rate):
        genesis = {"exchange": {"params": {"default_spot_taker_fee_rate": rate}}}
        return dexspec("fill", "-", input=json.dumps(HEADER | {"genesis": genesis})).stderr

    assert "looks like the wire value of 0.001" in warning("1000000000000000")
    assert "wire" not in warning("10")


def test_each_input_is_a_block_after_those_of_onto(dexspec, tmp_path):
    onto = Path(__file__).resolve().parent.parent / "examples/spot-auction.jsonl"
    output = tmp_path / "longer.jsonl"
    inputs = ["examples/sdk/order.json"] * 2
    assert dexspec("import", "--onto", onto, *inputs, "-o", output).returncode == 0
    old, new = ([json.loads(line) for line in path.open()] for path in (onto, output))
    assert new[:-2] == [{key: line[key] for key in line if key != "expect"} for line in old]
    assert [line["height"] for line in new[-2:]] == [len(old) + 1, len(old) + 2]
    assert dexspec("fill", output).returncode == 0


def test_an_imported_order_rests_on_the_standard_genesis(dexspec):
    done = dexspec("fill", "-", input=dexspec("import", "examples/sdk/order.json").stdout)
    state = json.loads(done.stdout.splitlines()[-1])["expect"]["state"]
    resting = [row for key, row in state.items() if key.startswith("spot_orderbook/")]
    assert [Decimal(row["order_info"]["price"]) for row in resting] == [Decimal("9.5")]


def test_it_writes_over_no_input_and_no_expectation(dexspec, tmp_path):
    message, trace = tmp_path / "order.json", tmp_path / "trace.jsonl"
    message.write_text(json.dumps(ORDER))
    trace.write_text(dexspec("fill", "examples/by-hand.json").stdout)
    for kept in (message, trace):
        before = kept.read_bytes()
        assert dexspec("import", "--onto", trace, message, "-o", kept).returncode == 2
        assert kept.read_bytes() == before


def test_a_message_out_of_scope_is_kept_with_a_warning(dexspec):
    foreign = {"@type": "/cosmwasm.wasm.v1.MsgExecuteContract", "sender": TRADER}
    done = imported(dexspec, [ORDER, foreign])
    assert blocks_of(done)[0][0][1] == foreign
    assert "the model will skip this block" in done.stderr


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "this file is empty"),
        ("[]", "this list holds no message"),
        ("hello", "neither JSON, YAML, nor a transaction's bytes"),
        ('{"price": 1}', "expected a message with its type"),
        ("body: [1\nmemo: }", "neither JSON nor valid YAML"),
        (json.dumps(HEADER), "give it as --onto"),
        (json.dumps(TEXT_ORDER, indent=0).replace("9.5", "9,5"), ":9: order.order_info.price"),
        (json.dumps({"type": "wasm/MsgExecuteContract", "value": {}}), "out of scope"),
    ],
)
def test_bad_input_gets_an_error_and_no_trace(dexspec, text, complaint):
    done = dexspec("import", "-", input=text)
    assert (done.returncode != 0, done.stdout) == (True, "")
    assert complaint in done.stderr


def test_the_prints_beside_the_checkout(dexspec):
    files = sorted(Path(os.environ.get("DEXSPEC_SHARED", "none")).glob("cases/sdk/*-spot.json"))
    if not files:
        pytest.skip("DEXSPEC_SHARED has no cases/sdk")
    for file in files:
        sdk, api = file.name.split("-")[:2]
        expected = meaning(api, "MsgCreateSpotLimitOrder")
        if sdk == "ts":  # It leaves the scaling to its caller.
            expected["order"]["order_info"]["quantity"] = Decimal(2)
        assert_means(dexspec("import", "--api", api, file), expected)
