"""A residual block of the network: a convolution of three taps in time, rectified and added.

It holds most of the arithmetic, which Winograd's F(4, 3) halves (Lavin and Gray 2016): four steps
of output take six matrix products, and not twelve.
"""

import numpy as np

from dtwcheck.compiled import kernel
from dtwcheck.units import Floats

_TAPS_TO_POINTS = np.array(
    [[6, 0, 0], [-4, -4, -4], [-4, 4, -4], [1, 2, 4], [1, -2, 4], [0, 0, 24]], np.float32
) / np.float32(24)
_PANEL = 32  # outputs; BLAS multiplies by so narrow a matrix without first copying it


class ResidualBlock:
    def __init__(self, weight: Floats, bias: Floats, dilation: int) -> None:
        """`weight` is (3 x width, width), the earliest tap first."""
        width = len(bias)
        taps = weight.reshape(3, width, -1, _PANEL).transpose(0, 2, 1, 3).reshape(3, -1)
        self._panels = (_TAPS_TO_POINTS @ taps).reshape(6, -1, width, _PANEL)
        self._bias, self._dilation = bias, dilation

    def add_to(self, x: Floats) -> None:
        """Run it on (steps, width), in place. Steps beyond either end count as zero."""
        points = _to_points(x, self._dilation)
        products = np.empty(points.shape, np.float32)
        by_panel = products.reshape(*points.shape[:2], -1, _PANEL).transpose(0, 2, 1, 3)
        np.matmul(points[:, None], self._panels, out=by_panel)
        _add_from_points(x, products, self._bias, self._dilation)


@kernel
def _to_points(x: Floats, dilation: int) -> Floats:
    """(6, tiles, width). A tile is four steps, `dilation` apart, with one more on each side."""
    steps, width = x.shape
    tiles = -(-steps // (4 * dilation)) * dilation
    padded = np.zeros((4 * tiles + 2 * dilation, width), np.float32)
    for step in range(steps):
        source, target = x[step], padded[step + dilation]
        for k in range(width):
            target[k] = source[k]
    points = np.empty((6, tiles, width), np.float32)
    two, four = np.float32(2), np.float32(4)
    for tile in range(tiles):
        at = tile // dilation * 4 * dilation + tile % dilation
        a, b, c = padded[at], padded[at + dilation], padded[at + 2 * dilation]
        d, e, f = padded[at + 3 * dilation], padded[at + 4 * dilation], padded[at + 5 * dilation]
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
