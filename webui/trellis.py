"""A heatmap as static/result/trellis.js draws it."""

import base64
from typing import Any

import numpy as np

from dtwcheck.result import Heatmap

_MOST_CELLS = 160  # along each side: more than a page shows of one word or sentence


def trellis_of(heatmap: Heatmap) -> dict[str, Any]:
    rows, columns = (
        np.linspace(0, size - 1, min(size, _MOST_CELLS)).round().astype(int)
        for size in heatmap.values.shape
    )
    values = np.rint(heatmap.values[np.ix_(rows, columns)].clip(0, 1) * 255).astype(np.uint8)
    return {
        "rows": len(rows),
        "columns": len(columns),
        "values": base64.b64encode(values.tobytes()).decode(),
        **{
            name: np.asarray(getattr(heatmap, name), float).round(3).tolist()
            for name in ("take_extent", "row_extent", "path", "sounds")
        },
    }
