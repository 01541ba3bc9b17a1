"""Two habits of the source that no linter checks."""

import ast
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]
MODULES = {
    path: ast.parse(path.read_text("utf-8")) for root in ("solvers", "gui") for path in (ROOT / root).rglob("*.py")
}


def test_no_two_classes_share_a_name():
    names = Counter(node.name for module in MODULES.values() for node in module.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_tolerances_outside_the_audit_have_names():
    """They come from `model/precision.py`, or are a module's own constant."""
    bare = [
        f"{path.name}:{node.lineno}"
        for path, module in MODULES.items()
        if "auditing" not in path.parts
        for definition in module.body
        if isinstance(definition, ast.FunctionDef | ast.ClassDef)
        for node in ast.walk(definition)
        if isinstance(node, ast.Constant) and isinstance(node.value, float) and 0 < node.value < 1e-4
    ]
    assert bare == []
