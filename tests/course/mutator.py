"""Every program that differs from a function by one small mistake.

A mutant's key says what changed, "u <= sortie -> u < sortie", and holds no line number. When the
same change can be made in several places, the later ones end in " #2", " #3".
"""

import ast
import copy
from collections import Counter
from numbers import Real

COMPARISONS = [ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq]
OPERATORS = {
    ast.Add: [ast.Sub, ast.Mult],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Div, ast.Add],
    ast.Div: [ast.Mult, ast.FloorDiv],
    ast.Pow: [ast.Mult],
    ast.BitAnd: [ast.BitOr],
    ast.BitOr: [ast.BitAnd],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
}
FAMILIES = [
    "min max",
    "minimum maximum",
    "floor ceil round",
    "cumsum cumprod",
    "cumsum sum",
    "cumprod prod",
    "sum prod",
    "sum mean",
    "mean nanmean",
    "nanmean nanmedian",
    "any all",
    "exp log",
    "log log10",
    "ppf cdf",
    "unique sort",
]
#: Functions that one forgets to apply, and clips that one forgets on one side or both.
FORGOTTEN = {"abs", "sqrt", "exp", "log", "ceil", "floor", "cumsum", "cumprod", "unique", "clip"}
EXTREMA = {"min", "max", "minimum", "maximum"}
#: What is typed in place of a constant, besides its neighbours.
LOOKALIKES = {1.96: [2, 1.645]}
#: What is typed in place of an argument, besides its value in the first trial.
USUAL = {
    "z": ["1.96"],
    "niveau": ["0.95"],
    "alpha": ["0.05"],
    "p": ["0.5"],
    "s": ["0.5"],
    "k": ["1"],
    "c": ["1"],
    "a": ["0"],
    "b": ["np.inf"],
    "point": ["np.inf"],
    "tau": ["t[-1]"],
    "rho": ["0", "1"],
    "gamma": ["0", "1"],
    "beta": ["0", "1"],
    "profil": ["0", "1"],
    "rng": ["np.random.default_rng(0)"],
    **{name: [f"np.zeros_like({name})"] for name in ["entree", "origine", "w"]},
    **{name: [f"np.ones_like({name})"] for name in ["evenement", "deces", "mort", "effectif", "d"]},
}


def expression(code):
    return ast.parse(code, mode="eval").body


def but(node, **fields):
    """A shallow copy of the node, with other fields."""
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def replaced(items, index, item):
    return [*items[:index], item, *items[index + 1 :]]


def comparisons(node):
    for i, op in enumerate(node.ops):
        for other in COMPARISONS:
            if not isinstance(op, other):
                yield but(node, ops=replaced(node.ops, i, other()))


def operations(node):
    for other in OPERATORS.get(type(node.op), []):
        yield but(node, op=other())
    match node:
        case ast.BinOp(left=left, right=right):
            yield from (side for side in (left, right) if not isinstance(side, ast.Constant))
        case ast.BoolOp(values=values):
            for i in range(len(values)):
                rest = values[:i] + values[i + 1 :]
                yield but(node, values=rest) if rest[1:] else rest[0]
        case ast.AugAssign(target=target, value=value):
            yield ast.Assign([target], value, lineno=0)
        case ast.UnaryOp(operand=operand):
            yield operand


def constants(value):
    match value:
        case bool():
            return [not value]
        case int():
            return [value + 1, value - 1]
        case float():
            return [value + 1, value * 2, value / 2, 0, *LOOKALIKES.get(value, [])]
        case "left" | "right":
            return ["left" if value == "right" else "right"]
    return []


def calls(node):
    field = "attr" if isinstance(node.func, ast.Attribute) else "id"
    name, arguments = getattr(node.func, field, ""), [ast.unparse(a) for a in node.args]
    families = [family for family in map(str.split, FAMILIES) if name in family]
    for sibling in sorted({sibling for family in families for sibling in family} - {name}):
        yield but(node, func=but(node.func, **{field: sibling}))
    if name in FORGOTTEN:
        yield from node.args[:1]
    if name in EXTREMA:
        yield from node.args
    if name == "clip" and len(arguments) == 3:
        value, low, high = arguments
        yield expression(f"np.maximum({value}, {low})")
        yield expression(f"np.minimum({value}, {high})")
    if name == "argsort" and not node.keywords:
        yield expression(f"np.arange(len({arguments[0]}))")
    if name == "searchsorted" and not node.keywords:
        yield but(node, keywords=[ast.keyword("side", ast.Constant("right"))])


def variants(node, numbers):
    """What may stand in place of this node. `numbers` holds the first trial's scalars."""
    match node:
        case ast.Compare():
            yield from comparisons(node)
        case ast.BinOp() | ast.BoolOp() | ast.AugAssign() | ast.UnaryOp():
            yield from operations(node)
        case ast.Constant(value=value):
            yield from (expression(repr(other)) for other in constants(value))
        case ast.Call():
            yield from calls(node)
        case ast.Attribute(attr="nan"):
            yield from (ast.Constant(0), but(node, attr="inf"))
        case ast.Subscript(value=whole, ctx=ast.Load()):
            yield whole
        case ast.Name(id=name, ctx=ast.Load()) if name in numbers:
            yield expression(repr(numbers[name]))
        case ast.If() | ast.IfExp():
            yield from (but(node, test=ast.Constant(always)) for always in (True, False))


def heading(node):
    return ast.unparse(node).splitlines()[0]


def rewritings(node, numbers):
    """Triples (old part, new part, new node). A bare name or number comes with its context."""
    for variant in variants(node, numbers):
        yield node, variant, variant
    for field, value in ast.iter_fields(node):
        children = value if isinstance(value, list) else [value]
        for i, child in enumerate(children):
            if not isinstance(child, ast.AST):
                continue
            for old, new, changed in rewritings(child, numbers):
                whole = but(
                    node, **{field: replaced(value, i, changed) if children is value else changed}
                )
                bare = (
                    isinstance(
                        old, ast.Constant | ast.Name | ast.Attribute | ast.Slice | ast.keyword
                    )
                    or heading(old).removeprefix("-").isdigit()
                )
                yield (node, whole, whole) if bare else (old, new, whole)


def frozen_arguments(function, first):
    """The function, deaf to one argument. The mutant reads the first trial in FIRST."""
    for name in (argument.arg for argument in function.args.args):
        value = repr(first[name]) if isinstance(first[name], Real) else f"FIRST[{name!r}]"
        for usual in dict.fromkeys([value, *USUAL.get(name, [])]):
            line = f"{name} = {usual}"
            yield line, but(function, body=[*ast.parse(line).body, *function.body])


def clipped_results(function, outputs):
    """The function, with one of its results kept above 0 or below 1."""
    arguments = ast.unparse(function.args)
    for i in range(outputs):
        for side, clip in [("at least 0", "np.maximum({}, 0)"), ("at most 1", "np.minimum({}, 1)")]:
            results = [f"result[{j}]" for j in range(outputs)] if outputs > 1 else ["result"]
            results[i] = clip.format(results[i])
            ending = f"result = {function.name}({arguments})\nreturn {', '.join(results)}"
            yield f"result {i + 1} {side}", but(function, body=[function, *ast.parse(ending).body])


def mutants(function, first, outputs):
    """{key: source}, given the arguments of the first trial and the number of results."""
    numbers = {name: value for name, value in first.items() if isinstance(value, Real)}
    candidates = [
        *(
            (f"{heading(old)} -> {heading(new)}", whole)
            for old, new, whole in rewritings(function, numbers)
        ),
        *frozen_arguments(function, first),
        *clipped_results(function, outputs),
    ]
    found, sources, seen = {}, {ast.unparse(function)}, Counter()
    for key, tree in candidates:
        if (source := ast.unparse(tree)) not in sources:
            sources.add(source)
            seen[key] += 1
            found[key if seen[key] == 1 else f"{key} #{seen[key]}"] = source
    return found
