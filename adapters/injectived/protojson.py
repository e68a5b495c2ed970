"""Converts between Cosmos proto-JSON and protobuf.

It differs from standard proto-JSON in one way: a decimal is "1.5" in JSON, and the scaled integer
"1500000000000000000" on the wire.
"""

import base64
import json
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

from google.protobuf import json_format
from google.protobuf.descriptor import FieldDescriptor as Field

from . import decimals
from .protocol import Json, Unsupported
from .reflection import CUSTOM_TYPE, SIGNER, Types, option

ANY = "google.protobuf.Any"
WELL_KNOWN = ("google.protobuf.Timestamp", "google.protobuf.Duration")
WIDE = (Field.CPPTYPE_INT64, Field.CPPTYPE_UINT64)
NARROW = (Field.CPPTYPE_INT32, Field.CPPTYPE_UINT32)
FLOATING = (Field.CPPTYPE_FLOAT, Field.CPPTYPE_DOUBLE)
LARGEST_SHARED_RECORD = 2048

ORACLE_TYPE = "injective.oracle.v1beta1.OracleType"
# Traces of 1.17 call these values by the names that 1.18 gave them.
LATER_NAMES = {
    ORACLE_TYPE: {13: "ChainlinkDataStreams"},
    "injective.exchange.v2.ExecutionType": {8: "Synthetic"},
    "injective.exchange.v2.MarketStatus": {5: "ForcePaused"},
}

# 1.18 does not describe this message, and so cannot decode it, whatever it holds.
DROPPED = "/injective.oracle.v1beta1.MsgRelayBandRates"

Converter = Callable[[Any], Any]


class Codec:
    def __init__(self, types: Types, last_numbers: dict[str, int]):
        """Of a type in `last_numbers`, it shows no field and names no value with a higher one."""
        self.types, self._last_numbers = types, last_numbers
        self._field_readers = cache(self._make_field_readers)
        # Most records of a state are the same as a block before. They are shared: edit none.
        self._decode_record = lru_cache(maxsize=1 << 16)(self._decode_as)

    def encode(self, name: str, value: Json) -> bytes:
        message = self.types.message(name)()
        self._fill(message, value)
        return bytes(message.SerializeToString())

    def decode(self, name: str, wire: bytes) -> Any:
        return self._to_json(self.types.message(name).FromString(wire))

    def signers_of(self, message: Json) -> list[str]:
        if self._has_dropped(message["@type"]):
            return [message.get("relayer", "")]
        return _signers(self.types.message(message["@type"]).DESCRIPTOR, message) or [""]

    def event(self, name: str, attributes: dict[str, str]) -> Json:
        """The node prints an event's fields as JSON itself."""
        fields = {
            key: json.loads(text, object_hook=_with_oracle_type_named)
            for key, text in attributes.items()
        }
        if name not in self._last_numbers:
            return fields
        return dict(self._shown(fields, self.types.message(name).DESCRIPTOR))

    def hidden_fields(self, name: str) -> list[str]:
        fields = self.types.message(name).DESCRIPTOR.fields if self.types.has_message(name) else []
        return [field.name for field in fields if self._hides(field.containing_type, field)]

    def _has_dropped(self, name: str) -> bool:
        return name == DROPPED and not self.types.has_message(name)

    def _hides(self, owner: Any, member: Any) -> bool:
        return bool(member.number > self._last_numbers.get(owner.full_name, member.number))

    def _shown(self, value: Any, described: Any) -> Any:
        if isinstance(value, list):
            return [self._shown(item, described) for item in value]
        if not isinstance(value, dict):
            return value
        shown = dict(value)
        for field in described.fields:
            if field.name not in value:
                continue
            item = value[field.name]
            if self._hides(described, field):
                del shown[field.name]
            elif field.message_type:
                shown[field.name] = self._shown(item, field.message_type)
            elif field.enum_type and isinstance(item, str):
                named = field.enum_type.values_by_name.get(item)
                if named and self._hides(field.enum_type, named):
                    shown[field.name] = named.number
        return shown

    def _fill(self, message: Any, value: Any) -> None:
        message.SetInParent()
        name = message.DESCRIPTOR.full_name
        if name == ANY:
            message.type_url = value["@type"]
            if not self._has_dropped(value["@type"]):
                message.value = self.encode(value["@type"], value)
        elif name in WELL_KNOWN:
            json_format.ParseDict(value, message)
        else:
            for key, item in value.items():
                if key == "@type" or item is None:
                    continue
                field = message.DESCRIPTOR.fields_by_name.get(key)
                if not field:
                    raise Unsupported(f"{name} has no field {key}")
                try:
                    self._fill_field(message, field, item)
                except (AttributeError, KeyError, TypeError, ValueError, json_format.Error):
                    raise Unsupported(f"{name}.{key} cannot be {json.dumps(item):.80}") from None

    def _fill_field(self, message: Any, field: Any, item: Any) -> None:
        if field.label != Field.LABEL_REPEATED:
            if field.message_type:
                self._fill(getattr(message, field.name), item)
            else:
                setattr(message, field.name, _scalar_encoder(field)(item))
        elif _is_map(field):
            self._fill_map(getattr(message, field.name), field.message_type.fields, item)
        elif not isinstance(item, list):
            raise TypeError
        elif field.message_type:
            for element in item:
                self._fill(getattr(message, field.name).add(), element or {})
        else:
            getattr(message, field.name).extend(map(_scalar_encoder(field), item))

    def _fill_map(self, entries: Any, fields: Any, value: Json) -> None:
        key_field, item_field = fields
        for key, item in value.items():
            if item_field.message_type:
                self._fill(entries[_scalar_encoder(key_field)(key)], item)
            else:
                entries[_scalar_encoder(key_field)(key)] = _scalar_encoder(item_field)(item)

    def _to_json(self, message: Any) -> Any:
        described = message.DESCRIPTOR
        if described.full_name == ANY:
            return {"@type": message.type_url, **self.decode(message.type_url, message.value)}
        if described.full_name in WELL_KNOWN:
            return json_format.MessageToDict(message)
        return {key: read(message) for key, read in self._field_readers(described)}

    def _record_to_json(self, record: Any) -> Any:
        wire = record.SerializeToString()
        if len(wire) > LARGEST_SHARED_RECORD:
            return self._to_json(record)
        return self._decode_record(record.__class__, wire)

    def _decode_as(self, kind: Any, wire: bytes) -> Any:
        return self._to_json(kind.FromString(wire))

    def _make_field_readers(self, described: Any) -> list[tuple[str, Converter]]:
        shown = [field for field in described.fields if not self._hides(described, field)]
        return [(field.name, self._field_reader(field)) for field in shown]

    def _field_reader(self, field: Any) -> Converter:
        key = field.name
        if _is_map(field):
            entry = self._decoder(field.message_type.fields_by_name["value"])
            return lambda message: {
                str(name): entry(item) for name, item in sorted(getattr(message, key).items())
            }
        convert = self._decoder(field)
        if field.label == Field.LABEL_REPEATED:
            return lambda message: list(map(convert, getattr(message, key)))
        if field.message_type:
            return lambda message: convert(getattr(message, key)) if message.HasField(key) else None
        return lambda message: convert(getattr(message, key))

    def _decoder(self, field: Any) -> Converter:
        if field.message_type:
            return self._record_to_json
        if _is_decimal(field):
            is_bytes = field.type == Field.TYPE_BYTES
            return (
                (lambda raw: decimals.from_wire(raw.decode())) if is_bytes else decimals.from_wire
            )
        if enum := field.enum_type:
            shown = [value for value in reversed(enum.values) if not self._hides(enum, value)]
            names = LATER_NAMES.get(enum.full_name, {}) | {v.number: v.name for v in shown}
            return lambda number: names.get(number, number)
        if field.type == Field.TYPE_BYTES:
            return lambda item: base64.b64encode(item).decode()
        return str if field.cpp_type in WIDE else lambda item: item


def _signers(described: Any, value: Any) -> list[str]:
    """The option names fields, which hold addresses or messages with signers of their own."""
    found = []
    for name in option(described, SIGNER):
        item, inner = value.get(name) or "", described.fields_by_name[name].message_type
        for each in item if isinstance(item, list) else [item]:
            found += _signers(inner, each) if inner and isinstance(each, dict) else [str(each)]
    return found


def _with_oracle_type_named(record: Json) -> Json:
    """The node prints the number of a type that it lacks, where the state shows a name."""
    number, names = record.get("oracle_type"), LATER_NAMES[ORACLE_TYPE]
    is_named = isinstance(number, int) and number in names
    return record | {"oracle_type": names[record["oracle_type"]]} if is_named else record


@cache
def _is_map(field: Any) -> bool:
    return bool(field.message_type and field.message_type.GetOptions().map_entry)


def _is_decimal(field: Any) -> bool:
    return any(name.endswith("LegacyDec") for name in option(field, CUSTOM_TYPE))


def _text(item: Any) -> Any:
    """A trace written by hand may give an amount as a number."""
    return str(item) if type(item) is int else item


@cache
def _scalar_encoder(field: Any) -> Converter:
    if _is_decimal(field):
        if field.type == Field.TYPE_BYTES:
            return lambda item: decimals.to_wire(_text(item)).encode()
        return lambda item: decimals.to_wire(_text(item))
    if enum := field.enum_type:
        numbers = {name: number for number, name in LATER_NAMES.get(enum.full_name, {}).items()}
        numbers |= {value.name: value.number for value in enum.values}
        return lambda item: numbers[item] if isinstance(item, str) else item
    if field.type == Field.TYPE_BYTES:
        return base64.b64decode
    if field.cpp_type in WIDE + NARROW:
        return int
    return float if field.cpp_type in FLOATING else _text
