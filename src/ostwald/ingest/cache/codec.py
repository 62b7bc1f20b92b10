"""Dataclasses of arrays as bytes and back.

Unlike a pickle, an entry that comes with a folder cannot run code.
"""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

import numpy as np

_DIGEST, _LENGTH = 32, 8
_PLAIN = (str, int, float, type(None))


class DamagedError(ValueError):
    """The bytes are not what was written."""


class _Flattener:
    """A record or a map that is there several times, as in the summaries of like files, is written once."""

    def __init__(self) -> None:
        self.buffers: list[bytes] = []
        self._numbers: dict[int, int] = {}

    def flat(self, value: Any) -> Any:
        if isinstance(value, _PLAIN):
            return value
        if isinstance(value, np.ndarray):
            self.buffers.append(value.tobytes())
            return {"array": [value.dtype.str, value.shape, len(self.buffers[-1])]}
        if id(value) in self._numbers:
            return {"again": self._numbers[id(value)]}
        if names := getattr(value, "_fields", None) or getattr(value, "__dataclass_fields__", None):
            record = [type(value).__name__, [self.flat(getattr(value, name)) for name in names]]
            self._numbers[id(value)] = len(self._numbers)
            return {"record": record}
        if isinstance(value, (list, tuple)):
            return [self.flat(item) for item in value]
        if isinstance(value, set):
            return {"set": sorted(value)}
        pairs = [[key, self.flat(item)] for key, item in value.items()]
        self._numbers[id(value)] = len(self._numbers)
        return {"map": pairs}


def encode(value: object) -> bytes:
    flattener = _Flattener()
    text = json.dumps(flattener.flat(value), check_circular=False).encode()
    body = b"".join([len(text).to_bytes(_LENGTH), text, *flattener.buffers])
    return hashlib.sha256(body).digest() + body


def decode(data: bytes, kinds: Mapping[str, type]) -> Any:
    """`kinds` holds the only classes that may be built."""
    body = memoryview(data)[_DIGEST:]
    if hashlib.sha256(body).digest() != data[:_DIGEST]:
        raise DamagedError
    offset = _LENGTH + int.from_bytes(body[:_LENGTH])
    records: list[Any] = []

    def build(item: Any) -> Any:
        nonlocal offset
        match item:
            case {"array": [dtype, shape, size]}:
                offset += size
                return np.frombuffer(body[offset - size : offset], dtype).reshape(shape).copy()
            case {"record": [name, parts]}:
                records.append(kinds[name](*map(build, parts)))
                return records[-1]
            case {"again": number}:
                return records[number]
            case {"map": pairs}:
                records.append({key: build(part) for key, part in pairs})
                return records[-1]
            case {"set": members}:
                return set(members)
            case list():
                return [build(part) for part in item]
        return item

    try:
        return build(json.loads(bytes(body[_LENGTH:offset])))
    except (LookupError, TypeError, ValueError) as error:
        raise DamagedError from error
