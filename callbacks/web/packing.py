"""Frames on the wire: JSON, with the long arrays as base64 single-precision floats.

Seven digits are more than a screen can show, and packing them is far quicker than printing them.
"""

from binascii import b2a_base64
from typing import Any

import flask
import numpy as np
import orjson


def packed(frames: list[dict[str, Any] | None], **more: float) -> flask.Response:
    """Each array becomes its index in `arrays`, so that one used many times is sent once."""
    indices: dict[int, int] = {}
    arrays: list[bytes] = []

    def refer(value: object) -> int:
        index = indices.get(id(value))
        if index is None:
            if not isinstance(value, np.ndarray):
                raise TypeError(type(value))
            index = indices[id(value)] = len(arrays)
            arrays.append(b2a_base64(value.astype("<f4").data, newline=False))
        return index

    body = orjson.dumps({"frames": frames, **more}, default=refer)
    whole = b'%b,"arrays":["%b"]}' % (body[:-1], b'","'.join(arrays))
    return flask.Response(whole, mimetype="application/json")
