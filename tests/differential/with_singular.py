"""Bases, elimination, factors and resultants. Singular compares eqlab's result with its own."""

import re
from random import Random

from common import Results, eqlab, peer, polynomial, system

ORDERS = {"lex": "lp", "grlex": "Dp", "grevlex": "dp"}
PRELUDE = """option(redSB);
proc same(ideal a, ideal b) { return (size(reduce(a, std(b), 1)) + size(reduce(b, std(a), 1)) == 0); }
proc isBasis(ideal ours, ideal given) {
  ideal theirs = simplify(std(given), 3); int i; int j; int found = 0;
  for (i = 1; i <= ncols(ours); i++) { for (j = 1; j <= ncols(theirs); j++) {
    if (ours[i] != 0 && ours[i] == theirs[j]) { found++; } } }
  return (found == size(theirs) && found == size(ours));
}
proc count(poly f) { if (deg(f) < 1) { return (0); } return (size(factorize(f, 1))); }
"""


def case(dice: Random) -> tuple[str, str, str]:
    """eqlab's script, Singular's ring, and Singular's test, with the keys of eqlab's result in braces."""
    names = dice.choice([["x", "y"], ["x", "y", "z"], ["z", "z1", "r1"], ["t", "u0", "e1"]])
    prime, order = dice.choice([0, 0, 2, 3, 32003]), dice.choice(list(ORDERS))
    ring = f"ring {f'GF({prime})' if prime else 'QQ'}[{', '.join(names)}] {order}\n"
    listed = ", ".join(system(dice, names, dice.randint(0, 3), 4, 2 if len(names) > 2 else 3))
    f, g, h = (polynomial(dice, names, 4, 3) for _ in range(3))
    ideal, first = f"ideal({listed or 0})", names[0]
    script, test = dice.choice([
        (f"groebner {{ {listed} }} by {dice.choice(['f4', 'buchberger'])}", f"isBasis(ideal({{basis}}), {ideal})"),
        (f"eliminate {first} from {{ {listed} }}", f"same(ideal({{basis}}), eliminate({ideal}, {first}))"),
        (f"factor ({f})*({g})^2*({h})", f"poly({{value}}) == ({f})*({g})^2*({h}) && count(({f})*({g})*({h})) == {{count}}"),
        (f"resultant {first}^4 + {f}, {first}^4 + {g} in {first}",
         f"poly({{value}}) == resultant({first}^4 + {f}, {first}^4 + {g}, {first})"),
    ])
    # Singular's plain integers overflow.
    test = re.sub(r"(?<![\w)])\((-?\d+)\)", r"number(\1)", test)
    return ring + script, f"ring R = {prime}, ({', '.join(names)}), {ORDERS[order]};", test


def compare(dice: Random, cases: int) -> Results:
    made = [case(dice) for _ in range(cases)]
    program = PRELUDE
    for number, ((_, ring, test), answers) in enumerate(zip(made, eqlab([own[0] for own in made]))):
        result = answers[-1].get("result", {})
        if answers[-1]["status"] == "ok":
            keys = {"basis": ", ".join(result.get("basis", [])) or "0", "count": len(result.get("factors", []))}
            program += f'{ring} "case {number}", {test.format(value=result.get("value"), **keys)}; kill R;\n'
    lines = [line.split() for line in peer(["Singular", "-q", "--no-rc"], program + "quit;").splitlines()]
    said = {int(words[1]): words[2] == "1" for words in lines if words[:1] == ["case"]}
    return [(own[0], said.get(number)) for number, own in enumerate(made)]
