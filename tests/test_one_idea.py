"""Students read the library, so each line of it says one thing."""

import ast
from pathlib import Path

import geoteach as gt

LIBRARY = Path(gt.__file__).parent


def is_paired(node):
    """`a, b = x, y`, unless it is a step that must be taken at once, such as a swap."""
    if not isinstance(node, ast.Assign):
        return False
    target, value = node.targets[0], node.value
    if not (isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple)):
        return False
    written = set()
    for name, expression in zip(target.elts, value.elts, strict=False):
        if written & {ast.unparse(part) for part in ast.walk(expression)}:
            return False
        written.add(ast.unparse(name))
    return True


def is_chained(node):
    return isinstance(node, ast.Assign) and len(node.targets) > 1


def is_sum_of_truths(node):
    """Arithmetic on what is plainly one True or False. Masks of arrays are not meant."""

    def is_truth(part):
        if isinstance(part, ast.Call):
            return ast.unparse(part.func) in ("any", "all", "bool", "isinstance")
        if isinstance(part, ast.Compare):
            return isinstance(part.ops[0], ast.Is | ast.IsNot | ast.In | ast.NotIn)
        return isinstance(part, ast.UnaryOp) and isinstance(part.op, ast.Not)

    arithmetic = ast.Add | ast.Sub | ast.Mult
    if isinstance(node, ast.BinOp) and isinstance(node.op, arithmetic):
        return is_truth(node.left) or is_truth(node.right)
    return False


def crowded(source):
    return [
        node.lineno
        for node in ast.walk(ast.parse(source))
        if is_paired(node) or is_chained(node) or is_sum_of_truths(node)
    ]


def test_one_idea_to_a_line():
    found = {path: crowded(path.read_text("utf-8")) for path in LIBRARY.rglob("*.py")}
    assert {path: lines for path, lines in found.items() if lines} == {}


def test_a_crowded_line_would_be_seen():
    assert crowded("a, b = 1, 2\na = b = 0\nx[: 2 * any(flags)]\na, b = b, a") == [1, 2, 3]
