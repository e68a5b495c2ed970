"""Converts between Cosmos proto-JSON and protobuf.

It differs from standard proto-JSON in one way: a decimal is "1.5" in JSON, and the scaled integer
"1500000000000000000" on the wire.
"""

import base64
import importlib
import importlib.util
import pkgutil
import sys
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

from google.protobuf import descriptor_pool, json_format, message_factory
from google.protobuf.descriptor import FieldDescriptor as Field

from . import decimals
from .protocol import Json, Unsupported

PACKAGES = """
    injective.exchange.v2 injective.oracle.v1beta1 injective.insurance.v1beta1
    injective.crypto.v1beta1.ethsecp256k1 cosmos.authz.v1beta1 cosmos.bank.v1beta1
    cosmos.base.abci.v1beta1 cosmos.distribution.v1beta1 cosmos.gov.v1 cosmos.staking.v1beta1
    cosmos.store.internal.kv.v1beta1 cosmos.tx.v1beta1 cometbft.privval.v1 cometbft.types.v1
""".split()  # noqa: SIM905

# The types are slightly newer than the specified node, which does not have these fields.
NEWER = (
    "enforced_restrictions_contracts",
    "has_disabled_minimal_protocol_fee",
    "force_paused_info",
)
RAW = "@raw"  # in a message's JSON: further fields, already encoded
ANY = "google.protobuf.Any"
WELL_KNOWN = ("google.protobuf.Timestamp", "google.protobuf.Duration")
WIDE = (Field.TYPE_INT64, Field.TYPE_UINT64, Field.TYPE_SINT64, Field.TYPE_FIXED64)

Converter = Callable[[Any], Any]


def _load_types() -> None:
    # The package's own `__init__` would import a web client, which is not installed.
    package = importlib.util.find_spec("pyinjective")
    if not package:
        raise ModuleNotFoundError("injective-py is not installed")
    sys.modules["pyinjective"] = importlib.util.module_from_spec(package)
    for name in PACKAGES:
        folder = importlib.import_module(f"pyinjective.proto.{name}")
        for found in pkgutil.iter_modules(folder.__path__):
            if found.name.endswith("_pb2"):
                importlib.import_module(f"{folder.__name__}.{found.name}")


_load_types()
POOL = descriptor_pool.Default()


@cache
def message_class(name: str) -> Any:
    """`name` is a full name, or a `@type`."""
    try:
        return message_factory.GetMessageClass(POOL.FindMessageTypeByName(name.lstrip("/")))
    except KeyError:
        raise Unsupported(f"the type {name} is out of scope") from None


def signer_of(message: Json) -> str:
    options = message_class(message["@type"]).DESCRIPTOR.GetOptions()
    fields = options.Extensions[POOL.FindExtensionByName("cosmos.msg.v1.signer")]
    return str(message.get(fields[0], "")) if fields else ""


def encode(name: str, value: Json) -> bytes:
    message = message_class(name)()
    _fill(message, value)
    return bytes(message.SerializeToString())


def decode(name: str, wire: bytes) -> Any:
    return _to_json(message_class(name).FromString(wire))


def only_newer_fields(message: Any) -> bytes:
    """Clears the fields that the specified node has, and encodes what is left."""
    for field in message.DESCRIPTOR.fields:
        if field.name not in NEWER:
            message.ClearField(field.name)
    return bytes(message.SerializeToString())


def without_newer_fields(value: Any, name: str) -> Any:
    """The JSON of a message of type `name`, with only the fields that the specified node has."""
    if isinstance(value, list):
        return [without_newer_fields(item, name) for item in value]
    if not isinstance(value, dict):
        return value
    fields = message_class(name).DESCRIPTOR.fields_by_name
    known = {key: fields[key].message_type for key in value if key in fields and key not in NEWER}
    return {
        key: without_newer_fields(value[key], inner.full_name) if inner else value[key]
        for key, inner in known.items()
    }


def with_oracle_type_named(record: Json) -> Json:
    """The node prints the number of a type that it lacks. The state shows the protocol's name."""
    number = record.get("oracle_type")
    if not isinstance(number, int):
        return record
    known = POOL.FindEnumTypeByName("injective.oracle.v1beta1.OracleType").values_by_number
    return record | {"oracle_type": known[number].name} if number in known else record


def _is_decimal(field: Any) -> bool:
    custom_type = field.GetOptions().Extensions[POOL.FindExtensionByName("gogoproto.customtype")]
    return bool(custom_type.endswith("LegacyDec"))


def _fill(message: Any, value: Any) -> None:
    message.SetInParent()
    name = message.DESCRIPTOR.full_name
    if name == ANY:
        message.type_url, message.value = value["@type"], encode(value["@type"], value)
    elif name in WELL_KNOWN:
        json_format.ParseDict(value, message)
    else:
        for key, item in value.items():
            if key == RAW:
                message.MergeFromString(item)
            elif key != "@type" and item is not None:
                _fill_field(message, key, item)


def _fill_field(message: Any, key: str, item: Any) -> None:
    field = message.DESCRIPTOR.fields_by_name.get(key)
    if not field:
        raise Unsupported(f"{message.DESCRIPTOR.full_name} has no field {key}")
    if field.label == Field.LABEL_REPEATED and field.message_type:
        for element in item:
            _fill(getattr(message, key).add(), element or {})
    elif field.label == Field.LABEL_REPEATED:
        getattr(message, key).extend(map(_scalar_encoder(field), item))
    elif field.message_type:
        _fill(getattr(message, key), item)
    else:
        setattr(message, key, _scalar_encoder(field)(item))


@cache
def _scalar_encoder(field: Any) -> Converter:
    if _is_decimal(field):
        is_bytes = field.type == Field.TYPE_BYTES
        return lambda text: decimals.to_wire(text).encode() if is_bytes else decimals.to_wire(text)
    if field.enum_type:
        names = field.enum_type.values_by_name
        return lambda item: names[item].number if isinstance(item, str) else item
    if field.type == Field.TYPE_BYTES:
        return base64.b64decode
    return int if field.type in WIDE else lambda item: item


def _to_json(message: Any) -> Any:
    name = message.DESCRIPTOR.full_name
    if name == ANY:
        return {"@type": message.type_url, **decode(message.type_url, message.value)}
    if name in WELL_KNOWN:
        return json_format.MessageToDict(message)
    return {key: read(message) for key, read in _field_readers(name)}


# Most records of a state are the same as a block before. They are shared, so nobody may edit them.
_decode_record = lru_cache(maxsize=1 << 16)(decode)
_LARGEST_SHARED_RECORD = 2048


def _record_to_json(record: Any) -> Any:
    wire = record.SerializeToString()
    if len(wire) > _LARGEST_SHARED_RECORD:
        return _to_json(record)
    return _decode_record(record.DESCRIPTOR.full_name, wire)


@cache
def _field_readers(name: str) -> list[tuple[str, Converter]]:
    fields = message_class(name).DESCRIPTOR.fields
    return [(field.name, _field_reader(field)) for field in fields if field.name not in NEWER]


def _field_reader(field: Any) -> Converter:
    key = field.name
    convert = _record_to_json if field.message_type else _scalar_decoder(field)
    if field.label == Field.LABEL_REPEATED:
        return lambda message: list(map(convert, getattr(message, key)))
    if field.message_type:
        return lambda message: convert(getattr(message, key)) if message.HasField(key) else None
    return lambda message: convert(getattr(message, key))


def _scalar_decoder(field: Any) -> Converter:
    if _is_decimal(field):
        return lambda item: decimals.from_wire(item.decode() if isinstance(item, bytes) else item)
    if field.enum_type:
        names = {value.number: value.name for value in reversed(field.enum_type.values)}
        return lambda number: names.get(number, number)
    if field.type == Field.TYPE_BYTES:
        return lambda item: base64.b64encode(item).decode()
    return str if field.type in WIDE else lambda item: item
