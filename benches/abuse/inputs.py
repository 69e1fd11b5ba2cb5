"""Inputs that keep an engine busy, that grow, or that pass a limit."""

from collections.abc import Callable
from itertools import combinations
from pathlib import Path
from random import Random


def cyclic(n: int) -> str:
    sums = [" + ".join("*".join(f"x{(i + j) % n}" for j in range(k)) for i in range(n)) for k in range(1, n)]
    return "{ " + ", ".join(sums) + ", " + "*".join(f"x{i}" for i in range(n)) + " - 1 }"


def pigeons(holes: int) -> str:
    somewhere = [" or ".join(f"p{i}_{j}" for j in range(holes)) for i in range(holes + 1)]
    alone = [f"not (p{a}_{j} and p{b}_{j})" for j in range(holes) for a, b in combinations(range(holes + 1), 2)]
    return "".join(f"axiom {formula}\n" for formula in somewhere + alone)


def dense(variables: str, degree: int, seed: int) -> str:
    random = Random(seed)
    forms = (" + ".join(f"{random.randint(1, 99)}*{own}" for own in [*variables, "1"]) for _ in range(2))
    return " + ".join(f"({form})^{degree}" for form in forms)


def dense_system(variables: str, degree: int, count: int) -> str:
    return "{ " + ", ".join(dense(variables, degree, seed) for seed in range(count)) + " }"


def lines(n: int, line: Callable[[int], str]) -> str:
    return "".join(line(i) + "\n" for i in range(n))


def nested(opening: str, core: str, closing: str, depth: int) -> str:
    return opening * depth + core + closing * depth


def many_terms(n: int) -> str:
    return "+".join(f"{i % 97 + 1}*x^{i % 100}*y^{i // 100 % 100}*z^{i // 10000}" for i in range(n))


GROUP = "axiom (x * y) * z = x * (y * z)\naxiom e * x = x\naxiom i(x) * x = e\n"
BURNSIDE = GROUP + "axiom x * x * x * x * x * x * x = e\n"
ROBBINS = "ac +\naxiom n(n(x + y) + n(x + n(y))) = x\n"
NAT = "datatype nat = 0 | s(nat)\ndefine { x + 0 = x; x + s(y) = s(x + y) }\ndefine { x * 0 = 0; x * s(y) = x * y + x }\n"
PENTAGON = """figure {
  free A, B, C, D, E
  F = circumcenter(A, B, C); G = circumcenter(B, C, D); H = circumcenter(C, D, E)
  J = circumcenter(D, E, A); K = circumcenter(E, A, B)
  L = incenter(F, G, H); M = incenter(G, H, J); N = incenter(H, J, K); P = incenter(L, M, N)
}
"""

ENDLESS: dict[str, str] = {
    "normalize": (Path(__file__).parents[2] / "tests/common/endless.eql").read_text(),
    "normalize-growing": "rule f(0) -> a\nrule f(s(x)) -> g(f(x), h(x))\nrule h(x) -> k(f(x))\nnormalize f(" + nested("s(", "0", ")", 60) + ")",
    "normalize-ac": "ac +\nrule f(x) -> f(g(x) + a + b)\nnormalize f(a)",
    "complete": lines(9, lambda i: f"axiom a{i}(a{(i + 1) % 9}(x)) = a{(i + 2) % 9}(x)") + "complete",
    "complete-ac": ROBBINS + "complete",
    "prove": BURNSIDE + "prove x * y * x * y * y = y * x * y * y * x by completion",
    "prove-ac": ROBBINS + "prove n(n(x) + y) + n(n(x) + n(y)) = x",
    "unify-ac": "ac +\nunify x1 + x1 + x2 + x2 + x3 + x4 + x5 = y1 + y1 + y1 + y2 + y3 + y4 + y5",
    "match-ac": "ac +\nmatch x1 + x2 + x3 + x4 + x5 + x6 = " + " + ".join(f"a{i}" for i in range(16)),
    "induction": NAT + "prove x * x * x + y * y * y = z * z * z => x * y = 0",
    "refutation": pigeons(12) + "prove q and not q by refutation",
    "boolean-ring": pigeons(9) + "prove q and not q by boolean-ring",
    "model": GROUP + "axiom a * b != b * a\nmodel 17",
    "termination": "rule ap(ap(ap(s, x), y), z) -> ap(ap(x, z), ap(y, z))\ncheck termination",
    "expand": "expand (a + b + c + d + f + g + 1)^60",
    "factor": "factor x^4000 + 3*x^777 + x + 5",
    "factor-many": f"factor ({dense('abcxyz', 9, 1)})*({dense('abcxyz', 9, 2)})",
    "gcd": f"gcd ({dense('x', 3000, 1)})*({dense('x', 3000, 2)}), ({dense('x', 3000, 1)})*({dense('x', 3000, 3)})",
    "f4": f"ring GF(32003)[{', '.join(f'x{i}' for i in range(11))}]\ngroebner {cyclic(11)}",
    "f4-rational": f"groebner {cyclic(9)}",
    "buchberger": f"groebner {cyclic(9)} by buchberger",
    "eliminate": f"eliminate x0, x1, x2 from {cyclic(9)}",
    "resultant": f"resultant {dense('xyzw', 14, 1)}, {dense('xyzw', 14, 2)} in x",
    **{method: f"resultant {dense_system('xyzab', 5, 4)} in x, y, z by {method}" for method in ("dixon", "macaulay", "sparse")},
    "mixed-volume": f"mixed-volume {cyclic(14)}",
    "solve": f"solve {cyclic(9)}",
    "solve-roots": "solve { x^3000 - 2*(1000*x - 1)^2 }",
    "sasaki": f"solve {cyclic(7)} by sasaki",
    "charset": f"charset {dense_system('wxyz', 4, 4)}",
    "wu": f"decompose {cyclic(8)} by wu",
    "chains": f"decompose {cyclic(8)} by chains",
    "geometry": PENTAGON,
    "simplify": "simplify 1/(" + " + ".join(f"sqrt({p})" for p in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43)) + ")",
}

# The extension, the larger size, and the input of a size.
GROWING: dict[str, tuple[str, int, Callable[[int], str]]] = {
    "axioms": ("eql", 10_000, lambda n: lines(n, lambda i: f"axiom f{i}(x) = g(x, c{i})") + "show"),
    "rules": ("eql", 10_000, lambda n: lines(n, lambda i: f"rule c{i} -> c{i + 1}") + "normalize c0"),
    "formulas": ("eql", 10_000, lambda n: lines(n, lambda i: f"axiom p{i}(x) => p{i + 1}(x)") + "prove p0(a) => p9(a)"),
    "completion": ("eql", 10_000, lambda n: lines(n, lambda i: f"axiom f{i}(g(x)) = x") + "complete"),
    "saving": ("eql", 10_000, lambda n: lines(n, lambda i: f"axiom f{i}(x) = x") + "save big.eql\nload big.eql"),
    "definitions": ("eql", 10_000, lambda n: NAT + lines(n, lambda i: f"define f{i}(x) = s(x)")),
    "script": ("eql", 100_000, lambda n: "rule f(x) -> x\n" + lines(n // 2, lambda _: "normalize f(a)\nexpect a")),
    "names": ("eql", 10_000, lambda n: lines(n, lambda i: f"let p{i} = x^2 + {i}*y")),
    "polynomial": ("eql", 1_000_000, lambda n: f"let f = {many_terms(n)}\nexpand f - f"),
    "msolve": ("ms", 1_000_000, lambda n: f"x,y,z\n101\n{many_terms(n)}\n"),
    "wst": ("trs", 100_000, lambda n: "(VAR x)\n(RULES\n" + lines(n, lambda i: f"f{i}(x) -> g(x)") + ")"),
    "ari": ("ari", 100_000, lambda n: "(format TRS)\n" + lines(n, lambda i: f"(fun f{i} 1)") + lines(n, lambda i: f"(rule (f{i} x) x)")),
    "tptp": ("p", 100_000, lambda n: lines(n, lambda i: f"fof(a{i}, axiom, ![X]: (p{i}(X) => p{i + 1}(X))).")),
    "tip": ("smt2", 10_000, lambda n: "(declare-datatype N ((Z) (S (p N))))\n"
        + lines(n, lambda i: f"(define-fun f{i} ((x N)) N (S x))") + "(prove (= Z Z))"),
}

DEEP = 1_000_000
EXCESSIVE: dict[str, tuple[str, Callable[[], str]]] = {
    "deep-term": ("eql", lambda: f"axiom {nested('f(', 'x', ')', DEEP)} = x\nprove f(a) = a"),
    "deep-formula": ("eql", lambda: f"prove {nested('not (', 'p', ')', DEEP)}"),
    "deep-polynomial": ("eql", lambda: f"expand {nested('(1 + ', 'x', ')', DEEP)}"),
    "deep-function": ("eql", lambda: f"simplify {nested('exp(', 'x', ')', DEEP)}"),
    "deep-figure": ("eql", lambda: f"figure {{ free A, B; C = {nested('midpoint(A, ', 'B', ')', DEEP)} }}"),
    "deep-sort": ("eql", lambda: f"datatype list(a) = nil | cons(a, list(a))\nsymbol f : {nested('list(', 'a', ')', DEEP)} -> bool"),
    "deep-wst": ("trs", lambda: f"(VAR x)(RULES {nested('f(', 'x', ')', DEEP)} -> x)"),
    "deep-ari": ("ari", lambda: f"(format TRS)(fun f 1)(rule {nested('(f ', 'x', ')', DEEP)} x)"),
    "deep-tptp": ("p", lambda: f"fof(a, conjecture, {nested('~(', 'p', ')', DEEP)})."),
    "deep-tip": ("smt2", lambda: f"(prove {nested('(not ', 'true', ')', DEEP)})"),
    "unclosed": ("eql", lambda: "axiom " + "f(\n" * DEEP),
    "long-name": ("eql", lambda: f"axiom {'a' * 20 * DEEP} = b"),
    "wide-term": ("eql", lambda: f"axiom f({'a, ' * DEEP}a) = b\ncomplete"),
    "many-variables": ("eql", lambda: "groebner { " + " + ".join(f"x{i}" for i in range(100_000)) + " }"),
    "exponent": ("eql", lambda: "expand (x + 1)^4000000000"),
    "exponent-factor": ("eql", lambda: "factor x^4000000000 - 1"),
    "exponent-gcd": ("eql", lambda: "gcd x^4000000000 - 1, x^3000000001 - 1"),
    "exponent-solve": ("eql", lambda: "solve { x^2000000000 = 2 }"),
    "exponent-resultant": ("eql", lambda: "resultant x^2000000000 - y, x^1000000001 - 2 in x"),
    "exponent-chains": ("eql", lambda: "decompose { x^2000000000 - y, y^1000000001 - x } by chains"),
    "exponent-ms": ("ms", lambda: "x\n0\nx^99999999999999999999\n"),
    "tower": ("eql", lambda: "expand 9^9^9^9"),
    "long-numeral": ("eql", lambda: "expand " + "7" * 20 * DEEP),
    "large-numeral": ("eql", lambda: NAT + "normalize 99999999999 + 1"),
    "large-model": ("eql", lambda: GROUP + "model 1000000"),
    "many-digits": ("eql", lambda: "solve { x^3 = 2 } digits 1000000000"),
    "endless-file": ("eql", lambda: "load /dev/zero"),
    "self-load": ("eql", lambda: "load input.eql"),
    "self-include": ("p", lambda: "include('input.p')."),
}
