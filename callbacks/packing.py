"""Frames on the wire: JSON, with the long arrays as base64 single-precision floats.

Seven digits are more than a screen can show, and packing them costs a twentieth of printing them.
"""

from binascii import b2a_base64
from typing import Any

import numpy as np
import orjson


def pack(frame: dict[str, Any]) -> orjson.Fragment:
    """Replace each array by its index in `arrays`, so that one used twice is sent once."""
    indices: dict[int, int] = {}
    arrays: list[str] = []

    def refer(value: object) -> int:
        if not isinstance(value, np.ndarray):
            raise TypeError(type(value))
        if id(value) not in indices:
            indices[id(value)] = len(arrays)
            arrays.append(b2a_base64(value.astype("<f4").tobytes(), newline=False).decode())
        return indices[id(value)]

    body = orjson.dumps(frame, default=refer)
    return orjson.Fragment(body[:-1] + b',"arrays":' + orjson.dumps(arrays) + b"}")
