"""Imports run one way. docs/architecture.md describes the layers."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TOP_DOWN = (
    "__main__ __init__",
    "cli",
    "webui",
    "classroom",
    "diagnosis phonesets display shortcuts",
    "checker",
    "preparation",
    "prosody",
    "scoring",
    "template",
    "acoustic",
    "synthesis",
    "audio text tables",
    "files options result",
    "compiled cores errors home lazy_mapping limits phrases quantiles spans units worker "
    "references tts_voices",
)
LAYER = {name: depth for depth, names in enumerate(TOP_DOWN) for name in names.split()}
SOURCES = [
    path for folder in ("dtwcheck", "webui") for path in sorted((ROOT / folder).rglob("*.py"))
]


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def subject(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    return parts[parts[0] == "dtwcheck"]


def test_every_import_points_down():
    upward = [
        f"{path.relative_to(ROOT)} imports {name}"
        for path in SOURCES
        for name in imported(path)
        if name.startswith("dtwcheck.")
        and (target := name.split(".")[1]) != subject(path)
        and LAYER.get(target, 0) <= LAYER[subject(path)]
    ]
    assert upward == []


@pytest.mark.parametrize("package", ["torch", "training", "benchmarks"])
def test_the_product_does_not_import(package):
    assert [path for path in SOURCES if package in {n.split(".")[0] for n in imported(path)}] == []
