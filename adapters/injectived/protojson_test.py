"""JSON to protobuf and back, with types that a made-up fork describes."""

import base64
import json

import pytest
from google.protobuf import any_pb2, descriptor_pb2, text_format

from adapters.injectived import results
from adapters.injectived.protocol import Unsupported
from adapters.injectived.protojson import Codec
from adapters.injectived.reflection import Types

FILES = """
file {
  name: "oracle" package: "injective.oracle.v1beta1" syntax: "proto3"
  enum_type {
    name: "OracleType" value {name: "Unspecified" number: 0} value {name: "PythPro" number: 14}
  }
}
file {
  name: "vault" package: "byb.vault" syntax: "proto3" dependency: "oracle"
  message_type {
    name: "MsgLock"
    field {name: "sender" number: 1 type: TYPE_STRING}
    field {name: "rate" number: 2 type: TYPE_STRING}
    field {name: "oracle_type" number: 3 type_name: ".injective.oracle.v1beta1.OracleType"
           type: TYPE_ENUM}
    field {name: "count" number: 4 type: TYPE_UINT64}
    field {name: "tags" number: 5 label: LABEL_REPEATED type: TYPE_MESSAGE
           type_name: ".byb.vault.MsgLock.TagsEntry"}
    nested_type {
      name: "TagsEntry" options {map_entry: true}
      field {name: "key" number: 1 type: TYPE_STRING}
      field {name: "value" number: 2 type: TYPE_STRING}
    }
  }
  message_type {name: "MsgLockResponse" field {name: "id" number: 1 type: TYPE_UINT64}}
  message_type {
    name: "EventLock"
    field {name: "lock" number: 1 type: TYPE_MESSAGE type_name: ".byb.vault.MsgLock"}
  }
}
file {
  name: "abci" package: "cosmos.base.abci.v1beta1" syntax: "proto3"
  dependency: "google/protobuf/any.proto"
  message_type {
    name: "TxMsgData"
    field {name: "msg_responses" number: 2 label: LABEL_REPEATED type: TYPE_MESSAGE
           type_name: ".google.protobuf.Any"}
  }
}
"""
LOCK = "byb.vault.MsgLock"
OLDER = {LOCK: 3, "byb.vault.EventLock": 1, "injective.oracle.v1beta1.OracleType": 13}
FULL = {
    "sender": "byb1a",
    "rate": "1.500000000000000000",
    "oracle_type": "PythPro",
    "count": "7",
    "tags": {"a": "b"},
}


def codec(last_numbers=None):
    files = text_format.Parse(FILES, descriptor_pb2.FileDescriptorSet())
    any_pb2.DESCRIPTOR.CopyToProto(files.file.add())
    lock = files.file[1].message_type[0]
    lock.options.MergeFromString(b"\x82\xe7\xb0\x2a\x06sender")  # cosmos.msg.v1.signer
    lock.field[1].options.MergeFromString(b"\xda\xde\x1f\x09LegacyDec")  # gogoproto.customtype
    return Codec(Types(files.SerializeToString()), last_numbers or {})


def test_the_nodes_own_rules_drop_nothing():
    assert codec().decode(LOCK, codec().encode(LOCK, FULL)) == FULL
    assert codec().signers_of(FULL | {"@type": "/" + LOCK}) == ["byb1a"]


def test_older_rules_hide_later_fields_and_names_in_records_and_events():
    shown = {"sender": "byb1a", "rate": FULL["rate"], "oracle_type": 14}
    older = codec(OLDER)
    assert older.decode(LOCK, older.encode(LOCK, FULL)) == shown
    printed = {"lock": json.dumps(FULL)}
    assert older.event("byb.vault.EventLock", printed) == {"lock": shown}
    assert older.hidden_fields(LOCK) == ["count", "tags"]


def test_a_null_is_absent_and_a_number_may_stand_for_text():
    assert codec().encode(LOCK, dict.fromkeys(FULL)) == b""
    assert codec().encode(LOCK, {"rate": 2}) == b"\x12\x132000000000000000000"


def test_a_value_that_1_17_cannot_name_keeps_its_later_name():
    named = {"oracle_type": "ChainlinkDataStreams"}
    assert codec().encode(LOCK, named) == codec().encode(LOCK, {"oracle_type": 13}) == b"\x18\x0d"
    assert codec().decode(LOCK, b"\x18\x0d").items() > named.items()
    assert codec().event("byb.vault.EventLock", {"lock": '{"oracle_type": 13}'}) == {"lock": named}


@pytest.mark.parametrize(
    ("name", "value", "reason"),
    [
        ("byb.vault.MsgOpen", {}, "no type byb.vault.MsgOpen"),
        (LOCK, {"colour": 1}, "MsgLock has no field colour"),
        (LOCK, {"rate": "1e3"}, "MsgLock.rate cannot be"),
        (LOCK, {"count": -1}, "MsgLock.count cannot be -1"),
        (LOCK, {"oracle_type": "Tea"}, "MsgLock.oracle_type cannot be"),
        (LOCK, {"tags": []}, "MsgLock.tags cannot be"),
    ],
)
def test_what_cannot_be_encoded_is_unsupported_by_name(name, value, reason):
    with pytest.raises(Unsupported, match=reason):
        codec().encode(name, value)


def test_a_forks_message_shows_its_response_and_its_modules_events():
    response = {"@type": "/byb.vault.MsgLockResponse", "id": "3"}
    data = codec().encode("cosmos.base.abci.v1beta1.TxMsgData", {"msg_responses": [response] * 2})
    attributes = [{"key": "lock", "value": "null"}, {"key": "msg_index", "value": "1"}]
    names = ("byb.vault.EventLock", "cosmos.bank.v1beta1.EventSetBalances", "transfer")
    events = [{"type": name, "attributes": attributes} for name in names]
    outcome = {"code": 0, "data": base64.b64encode(data), "events": events}
    assert results.of_block(codec(), [[{"@type": "/" + LOCK}]], [outcome], [])["txs"] == [
        {
            "code": 0,
            "responses": [response],
            "events": [{"@type": "/byb.vault.EventLock", "lock": None}],
        }
    ]
