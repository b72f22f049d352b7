"""The network's convolutions of three taps in time.

They hold most of the arithmetic, which Winograd's F(4, 3) halves (Lavin and Gray 2016): four steps
of output take six matrix products, and not twelve.
"""

import numpy as np

from dtwcheck.compiled import kernel
from dtwcheck.units import Floats

_TAPS_TO_POINTS = np.array(
    [[6, 0, 0], [-4, -4, -4], [-4, 4, -4], [1, 2, 4], [1, -2, 4], [0, 0, 24]], np.float32
) / np.float32(24)
_PANEL = 32  # outputs; BLAS multiplies by so narrow a matrix without first copying it
_CACHE_LINE = 64  # bytes


class Convolution:
    def __init__(
        self, weight: Floats, bias: Floats, *, dilation: int = 1, windows: int = 1, stride: int = 0
    ) -> None:
        """`weight` is (3 x inputs, outputs), the earliest tap first.

        It reads each step through `windows`, which start `stride` apart and may overlap.
        """
        inputs = len(weight) // 3
        taps = weight.reshape(3, inputs, -1, _PANEL).transpose(0, 2, 1, 3).reshape(3, -1)
        panels = np.matmul(_TAPS_TO_POINTS, taps, out=_aligned((6, taps.shape[1])))
        self._panels = panels.reshape(6, 1, -1, inputs, _PANEL)
        self._bias, self._dilation = np.tile(bias, windows), dilation
        self._windows, self._stride = windows, stride

    def add(self, x: Floats, *, to: Floats) -> None:
        """Add its rectified output for `x`, (steps, width). Steps beyond either end count as 0."""
        points = _to_points(x, self._dilation)
        by_point, by_tile, by_input = points.strides
        tiles, inputs = points.shape[1], self._panels.shape[3]
        shape = (6, self._windows, 1, tiles, inputs)
        strides = (by_point, self._stride * by_input, 0, by_tile, by_input)
        seen: Floats = np.ndarray(shape, np.float32, points, strides=strides)
        products = np.empty((6, tiles, len(self._bias)), np.float32)
        by_panel = products.reshape(6, tiles, self._windows, -1, _PANEL).transpose(0, 2, 3, 1, 4)
        np.matmul(seen, self._panels, out=by_panel)
        _add_from_points(to, products, self._bias, self._dilation)


def _aligned(shape: tuple[int, int]) -> Floats:
    """Room that starts on a line of the processor's cache, where BLAS reads it a tenth faster."""
    size = shape[0] * shape[1]
    room = np.empty(size + _CACHE_LINE, np.float32)
    start = -room.ctypes.data % _CACHE_LINE // room.itemsize
    return room[start : start + size].reshape(shape)


@kernel
def _to_points(x: Floats, dilation: int) -> Floats:
    """(6, tiles, width). A tile is four steps, `dilation` apart, with one more on each side."""
    steps, width = x.shape
    tiles = -(-steps // (4 * dilation)) * dilation
    points, zeros = np.empty((6, tiles, width), np.float32), np.zeros(width, np.float32)

    def row(step: int) -> Floats:
        return x[step] if 0 <= step < steps else zeros

    two, four = np.float32(2), np.float32(4)
    for tile in range(tiles):
        at = tile // dilation * 4 * dilation + tile % dilation
        a, b, c = row(at - dilation), row(at), row(at + dilation)
        d, e, f = row(at + 2 * dilation), row(at + 3 * dilation), row(at + 4 * dilation)
        # A loop for each pair of outputs: with all six in one, it is not vectorised.
        first, last = points[0, tile], points[5, tile]
        for k in range(width):
            first[k] = four * (a[k] - c[k]) + (e[k] - c[k])
            last[k] = four * (b[k] - d[k]) + (f[k] - d[k])
        plus, minus = points[1, tile], points[2, tile]
        for k in range(width):
            even, odd = e[k] - four * c[k], d[k] - four * b[k]
            plus[k], minus[k] = even + odd, even - odd
        plus, minus = points[3, tile], points[4, tile]
        for k in range(width):
            even, odd = e[k] - c[k], two * (d[k] - b[k])
            plus[k], minus[k] = even + odd, even - odd
    return points


@kernel
def _add_from_points(x: Floats, products: Floats, bias: Floats, dilation: int) -> None:
    for step in range(len(x)):
        tile, place = step // (4 * dilation) * dilation + step % dilation, step // dilation % 4
        a, b, c, d = products[1, tile], products[2, tile], products[3, tile], products[4, tile]
        end, row = products[0 if place == 0 else 5, tile], x[step]
        sign, scale = np.float32(1 - 2 * (place % 2)), np.float32(1 << place)
        at_end = np.float32(place == 0 or place == 3)
        for k in range(len(row)):
            total = a[k] + sign * b[k] + scale * (c[k] + sign * d[k]) + at_end * end[k] + bias[k]
            row[k] += max(total, np.float32(0))
