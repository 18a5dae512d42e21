"""Which variables a cell of code sets and which it needs, found without running it."""

import ast
import builtins
import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

_LOOKS_SET = re.compile(r"^[ \t]*(?:def[ \t]+(\w+)|(\w+(?:[ \t]*,[ \t]*\w+)*)[ \t]*=(?!=))", re.M)
_DEFINITIONS = ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef
_COMPREHENSIONS = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp


class Names(NamedTuple):
    sets: set[str]
    fills: set[str]  # those that it sets to more than the blank they were released with
    needs: set[str]


def parsed(source: str) -> ast.Module | None:
    """None for code that Python cannot read. IPython's % and ! lines are allowed."""
    from IPython.core.inputtransformer2 import TransformerManager

    if source.lstrip().startswith(("%%time", "%%capture")):
        source = source.lstrip().partition("\n")[2]
    with warnings.catch_warnings(action="ignore"):
        for transform in (str, TransformerManager().transform_cell):
            try:
                return ast.parse(transform(source))
            except (SyntaxError, ValueError, RuntimeError, MemoryError):
                continue
    return None


def names_in(source: str) -> Names:
    tree = parsed(source)
    if tree is None:
        found = {
            n for pair in _LOOKS_SET.findall(source) for n in re.findall(r"\w+", "".join(pair))
        }
        return Names(found, found, set())
    sets = {name for statement in tree.body for name in names_set(statement)}
    fills = {name for s in tree.body if not _is_blank(s) for name in names_set(s)}
    nodes = list(ast.walk(tree))
    # x[0] = 1 fills in a blank too.
    fills |= sets & {
        node.value.id
        for node in nodes
        if isinstance(node, ast.Subscript | ast.Attribute) and isinstance(node.value, ast.Name)
    }
    read = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Load)}
    own = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    own |= {node.arg for node in nodes if isinstance(node, ast.arg)}
    return Names(sets, fills, read - own - sets - set(dir(builtins)))


def names_set(statement: ast.AST) -> Iterator[str]:
    """Outside any function or comprehension."""
    waiting = [statement]
    while waiting:
        node = waiting.pop()
        if isinstance(node, _DEFINITIONS):
            yield node.name
        elif isinstance(node, ast.alias):
            yield (node.asname or node.name).partition(".")[0]
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif not isinstance(node, _COMPREHENSIONS | ast.Lambda):
            waiting.extend(reversed(list(ast.iter_child_nodes(node))))


def harmless_statements(source: str) -> list[str]:
    """The imports, definitions and constants of a cell that failed, which others may rely on."""
    blocks = [source] if parsed(source) else re.split(r"\n(?=[^\s)\]}])", source)
    return [
        ast.unparse(statement)
        for tree in filter(None, map(parsed, blocks))
        for statement in tree.body
        if isinstance(statement, ast.Import | ast.ImportFrom | ast.FunctionDef)
        or (isinstance(statement, ast.Assign) and _is_quick(statement.value))
    ]


def _is_quick(value: ast.expr) -> bool:
    slow = ast.Call | ast.Pow | ast.Mult | ast.LShift | _COMPREHENSIONS
    return isinstance(value, ast.Lambda) or not any(isinstance(n, slow) for n in ast.walk(value))


def _is_blank(node: ast.AST) -> bool:
    match node:
        case ast.Assign(value=inside) | ast.Expr(value=inside):
            return _is_blank(inside)
        case ast.List(elts=entries) | ast.Tuple(elts=entries) | ast.Dict(values=entries):
            return bool(entries) and all(map(_is_blank, entries))
        case ast.FunctionDef(body=body):
            return all(isinstance(s, ast.Expr) and isinstance(s.value, ast.Constant) for s in body)
    return isinstance(node, ast.Constant) and node.value is ...
