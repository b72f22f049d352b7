"""Spans of rows, as (first, after the last), and runs in a sequence."""

import numpy as np


def lengths_of(spans: np.ndarray) -> np.ndarray:
    return spans[:, 1] - spans[:, 0]


def runs_of(mask: np.ndarray) -> np.ndarray:
    """The spans over which `mask` is true."""
    padded = np.zeros(len(mask) + 2, bool)
    padded[1:-1] = mask
    return (padded[1:] != padded[:-1]).nonzero()[0].reshape(-1, 2)


def edges_of(labels: np.ndarray) -> np.ndarray:
    """For each boundary, the two outer ones included, whether the label changes there."""
    edges = np.ones(len(labels) + 1, bool)
    edges[1:-1] = labels[1:] != labels[:-1]
    return edges


def spans_of(labels: np.ndarray) -> np.ndarray:
    """The span of each run of one label."""
    return edges_of(labels).nonzero()[0].repeat(2)[1:-1].reshape(-1, 2)


def firsts_of(labels: np.ndarray) -> np.ndarray:
    return edges_of(labels)[:-1].nonzero()[0]


def lasts_of(labels: np.ndarray) -> np.ndarray:
    return edges_of(labels)[1:].nonzero()[0]


def moving_mean(values: np.ndarray, width: int) -> np.ndarray:
    """The mean of the odd `width` of rows about each. The first and last stand for those beyond."""
    padded = values.take(np.arange(-(width // 2), len(values) + width // 2), mode="clip")
    return np.convolve(padded, np.full(width, 1 / width), "valid")
