"""Protobuf types, as a node's reflection service describes them."""

from collections import defaultdict
from typing import Any

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from google.protobuf.empty_pb2 import Empty
from google.protobuf.unknown_fields import UnknownFieldSet

from .protocol import Unsupported

QUERY = "/cosmos.reflection.v1.ReflectionService/FileDescriptors"
CUSTOM_TYPE, SIGNER = 65003, 11110000  # the options gogoproto.customtype and cosmos.msg.v1.signer


class Types:
    """Loads a package when it is first needed: a node describes some 200."""

    def __init__(self, descriptors: bytes):
        files = descriptor_pb2.FileDescriptorSet.FromString(descriptors).file
        self._pool = descriptor_pool.DescriptorPool()
        self._unloaded = {file.name: file for file in files}
        self._packages: dict[str, list[str]] = defaultdict(list)
        for file in files:
            self._packages[file.package].append(file.name)
        self._classes: dict[str, Any] = {}

    def message(self, name: str) -> Any:
        """The class of a full name, or of a `@type`."""
        if name not in self._classes:
            self._load_package_of(name.lstrip("/"))
            try:
                descriptor = self._pool.FindMessageTypeByName(name.lstrip("/"))
            except KeyError:
                raise Unsupported(f"the node has no type {name}") from None
            self._classes[name] = message_factory.GetMessageClass(descriptor)
        return self._classes[name]

    def has_message(self, name: str) -> bool:
        try:
            return self.message(name) is not None
        except Unsupported:
            return False

    def method(self, name: str) -> Any:
        self._load_package_of(name.rpartition(".")[0])
        return self._pool.FindMethodByName(name)

    def _load_package_of(self, name: str) -> None:
        for file in self._packages.pop(name.rpartition(".")[0], []):
            self._load(file)

    def _load(self, name: str) -> None:
        if file := self._unloaded.pop(name, None):
            for needed in file.dependency:
                self._load(needed)
            try:
                self._pool.Add(file)
            except TypeError as error:
                raise Unsupported(f"the node's description of {name} is faulty: {error}") from None


def option(described: Any, number: int) -> list[str]:
    """The values of a text option of a message or a field."""
    options = UnknownFieldSet(Empty.FromString(described.GetOptions().SerializeToString()))
    return [found.data.decode() for found in options if found.field_number == number]
