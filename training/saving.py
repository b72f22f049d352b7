"""Work files, written whole or not at all, so that an interrupted run can go on."""

from pathlib import Path
from typing import Any

import torch


def save(value: Any, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    torch.save(value, path.with_suffix(".part"))
    path.with_suffix(".part").replace(path)


def load(path: Path) -> Any:
    return torch.load(path, weights_only=False)
