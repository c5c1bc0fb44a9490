"""Compile a mutant so that it stops before it loops for ever or fills the memory.

The limits count steps and elements, so they give the same verdict on every machine.
"""

import ast
import math
import operator
import warnings

import numpy as np

MAX_STEPS = 10_000
MAX_ELEMENTS = 2_000_000
OPERATORS = {ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "truediv", ast.Pow: "pow"}
#: The functions whose integer arguments are sizes.
ALLOCATORS = {"arange", "zeros", "ones", "full", "empty", "exponential", "uniform", "random"}


class Runaway(Exception):
    pass


class Leash:
    def __init__(self):
        self.steps = 0

    def step(self):
        self.steps += 1
        if self.steps > MAX_STEPS:
            raise Runaway("too many steps")
        return True

    def allow(self, elements):
        if elements > MAX_ELEMENTS:
            raise Runaway("too many elements")

    def operate(self, name, left, right):
        if isinstance(left, np.ndarray) and isinstance(right, np.ndarray):
            self.allow(math.prod(np.broadcast_shapes(left.shape, right.shape)))
        elif name == "pow" and isinstance(left, int) and isinstance(right, int):
            self.allow(left.bit_length() * right)
        elif name == "mul":
            for items, times in [(left, right), (right, left)]:
                if isinstance(items, list | tuple) and isinstance(times, int | np.integer):
                    self.allow(len(items) * times)
        return getattr(operator, name)(left, right)

    def allocate(self, function, *arguments, **options):
        for size in [*arguments, *options.values()]:
            if isinstance(size, int | np.integer | tuple):
                self.allow(abs(np.prod(size, dtype=float)))
        return function(*arguments, **options)


def on_leash(method, *arguments, keywords=()):
    function = ast.Attribute(ast.Name("LEASH", ast.Load()), method, ast.Load())
    return ast.Call(function, list(arguments), list(keywords))


class Harness(ast.NodeTransformer):
    def visit(self, node):
        match self.generic_visit(node):
            case ast.For() | ast.While():
                node.body.insert(0, ast.Expr(on_leash("step")))
            case ast.comprehension():
                node.ifs.insert(0, on_leash("step"))
            case ast.BinOp(left, op, right) if type(op) in OPERATORS:
                return on_leash("operate", ast.Constant(OPERATORS[type(op)]), left, right)
            case ast.Call(ast.Attribute(attr=name)) if name in ALLOCATORS:
                return on_leash("allocate", node.func, *node.args, keywords=node.keywords)
        return node


def leashed(source, names):
    """The function that this source defines, with these global names."""
    tree = ast.fix_missing_locations(Harness().visit(ast.parse(source)))
    namespace = names | {"LEASH": Leash()}
    with warnings.catch_warnings(action="ignore", category=SyntaxWarning):
        exec(compile(tree, "<mutant>", "exec"), namespace)
    return namespace[tree.body[0].name]
