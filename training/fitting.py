"""Fit the scorer's small models."""

from collections.abc import Callable, Container
from dataclasses import replace

import numpy as np
import torch
from scipy.optimize import nnls
from torch import Tensor
from torch.nn import functional

from dtwcheck.scoring.columns import Columns, as_table
from dtwcheck.scoring.perceptron import INPUT_LIMIT, Perceptron
from dtwcheck.units import Floats

Loss = Callable[[Tensor, Tensor], Tensor]
_BATCH = 256


def log_loss(outputs: Tensor, wanted: Tensor) -> Tensor:
    return functional.softplus(outputs) - outputs * wanted


def squared_loss(outputs: Tensor, wanted: Tensor) -> Tensor:
    return (outputs - wanted) ** 2


def fit_perceptron(
    columns: Columns,
    wanted: Floats,
    weights: Floats,
    loss: Loss,
    *,
    widths: tuple[int, ...],
    steps: int,
    members: int = 3,
    dropout: float = 0.1,
    decay: float = 0.1,
    seen: Container[str] | None = None,
) -> Perceptron:
    """Rows are drawn in proportion to `weights`; each member gets its own draws.

    With `seen`, the other columns get no weight.
    """
    torch.manual_seed(0)
    used = weights > 0
    table = as_table({name: values[used] for name, values in columns.items()})
    wanted, weights = wanted[used], weights[used]
    mean = table.mean(axis=0)
    spread = np.maximum(table.std(axis=0), 0.25 * np.abs(table).max(axis=0).clip(1e-3, 1))
    inputs = torch.from_numpy((table - mean) / spread).clamp(-INPUT_LIMIT, INPUT_LIMIT)
    targets = torch.tensor(wanted, dtype=torch.float32)
    sizes = [table.shape[1], *widths, 1]
    layers = [
        ((torch.randn(members, fan_in, size) * 0.5 / fan_in**0.5), torch.zeros(members, 1, size))
        for fan_in, size in zip(sizes, sizes[1:], strict=False)
    ]
    groups = [
        {"params": [weight.requires_grad_() for weight, _ in layers], "weight_decay": decay},
        {"params": [bias.requires_grad_() for _, bias in layers], "weight_decay": 0},
    ]
    optimiser = torch.optim.AdamW(groups, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 4e-3, steps, pct_start=0.1)
    chances = weights.astype(np.float64) / weights.sum(dtype=np.float64)
    draws = np.random.default_rng(0).choice(len(table), (steps, members, _BATCH), p=chances)
    masks = functional.dropout(torch.ones(997, sizes[0]), dropout)
    shown = torch.from_numpy(
        as_table({n: np.full(v[:1].shape, seen is None or n in seen) for n, v in columns.items()})
    )
    masks *= shown
    for rows in torch.from_numpy(draws):
        x = inputs[rows] * masks[torch.randint(len(masks), (_BATCH,))]
        for weight, bias in layers[:-1]:
            x = torch.baddbmm(bias, x, weight).relu()
        outputs = torch.baddbmm(layers[-1][1], x, layers[-1][0])[..., 0]
        loss(outputs, targets[rows]).mean().backward()
        optimiser.step()
        optimiser.zero_grad()
        schedule.step()
    layers[0][0].data *= shown.T
    fitted = tuple((weight.detach().numpy(), bias.detach().numpy()) for weight, bias in layers)
    return Perceptron(mean, spread, fitted, tuple(columns))


def side_by_side(one: Perceptron, other: Perceptron) -> Perceptron:
    """The mean of the members of two models that were fitted on the same rows and columns."""
    assert np.array_equal(one.mean, other.mean)
    pairs = zip(one.layers, other.layers, strict=True)
    layers = tuple((np.vstack([a[0], b[0]]), np.vstack([a[1], b[1]])) for a, b in pairs)
    return replace(one, layers=layers)


def rescaled(model: Perceptron, factor: float, offset: float) -> Perceptron:
    weight, bias = model.layers[-1]
    last = weight * np.float32(factor), bias * np.float32(factor) + np.float32(offset)
    return replace(model, layers=(*model.layers[:-1], last))


def fit_line(
    columns: Columns, wanted: Floats, *, ridge: float = 0.01, rising: bool = False
) -> Perceptron:
    """Ridge regression. With `rising`, no input may lower the output."""
    table = as_table(columns)
    # Wide, so that the limit on inputs never flattens a line.
    mean, spread = table.mean(axis=0), 3 * table.std(axis=0)
    inputs = np.vstack(
        [(table - mean) / spread, (ridge * len(table)) ** 0.5 / 3 * np.eye(len(mean))]
    )
    targets = np.concatenate([wanted - np.mean(wanted), np.zeros(len(mean))])
    weight = nnls(inputs, targets)[0] if rising else np.linalg.lstsq(inputs, targets)[0]
    layer = (
        weight[None, :, None].astype(np.float32),
        np.full((1, 1, 1), np.mean(wanted), np.float32),
    )
    return Perceptron(mean, spread, (layer,), tuple(columns))
