"""The stored forms of recordings, results and heatmaps."""

import io
from dataclasses import fields, is_dataclass, replace
from types import UnionType
from typing import Any, get_args, get_origin

import numpy as np
import soundfile

from dtwcheck.audio.decode import Recording, decode
from dtwcheck.result import Heatmap, Result
from dtwcheck.units import SAMPLE_RATE

_MOST_CELLS = 300  # along each side of a stored heatmap


def flac_bytes(recording: bytes | Recording) -> bytes:
    """A recording as FLAC. A phone's own file may also hold a picture of the child, and a place."""
    buffer = io.BytesIO()
    decoded = recording if isinstance(recording, Recording) else decode(recording)
    samples = decoded.samples.clip(-1, 1)
    soundfile.write(buffer, samples, SAMPLE_RATE, "PCM_16", format="FLAC")
    return buffer.getvalue()


def pack_heatmap(heatmap: Heatmap) -> bytes:
    rows, frames = (size // _MOST_CELLS + 1 for size in heatmap.values.shape)
    values = np.rint(heatmap.values[::rows, ::frames].clip(0, 1) * 255).astype(np.uint8)
    buffer = io.BytesIO()
    np.savez_compressed(buffer, **vars(heatmap) | {"values": values})
    return buffer.getvalue()


def read_result(stored: dict[str, Any], heatmap: bytes | None = None) -> Result:
    """Read `Result.to_dict` of any release: unknown fields are dropped, absent ones default."""
    # The first release did not say who a warning is for. Its teacher's ones name the reference.
    for_teacher = [one for one in stored.get("warnings", ()) if "reference" in one]
    result: Result = _rebuilt(Result, {"teacher_warnings": for_teacher} | stored)
    if heatmap is None:
        return result
    with np.load(io.BytesIO(heatmap)) as arrays:
        plain = {name: arrays[name].tolist() for name in arrays if name not in ("values", "path")}
        plain |= {"values": arrays["values"] / np.float32(255), "path": arrays["path"]}
    return replace(result, heatmap=_rebuilt(Heatmap, plain))


def _rebuilt(kind: Any, value: Any) -> Any:
    if isinstance(kind, UnionType):
        kind = get_args(kind)[0]
    if isinstance(value, dict) and isinstance(kind, type) and is_dataclass(kind):
        given = (one for one in fields(kind) if one.name in value)
        return kind(**{one.name: _rebuilt(one.type, value[one.name]) for one in given})
    if isinstance(value, list) and get_origin(kind) is tuple:
        return tuple(_rebuilt(get_args(kind)[0], item) for item in value)
    return value
