"""The number of most general unifiers modulo C and AC, and normal forms."""

import re
from random import Random

from common import Results, eqlab, peer, term

SYMBOLS = {"f": 2, "g": 1, "c": 2, "m": 2}
RULES = [
    ("p(o, y)", "y"), ("p(s(x), y)", "s(p(x, y))"), ("t(o, y)", "o"), ("t(s(x), y)", "p(y, t(x, y))"),
    ("d(x, o)", "x"), ("d(s(x), s(y))", "d(x, y)"), ("e(x, x)", "s(o)"),
]
MODULE = f"""fmod M is sort S . ops a b o : -> S . ops g s : S -> S . ops f p t d e : S S -> S .
op c : S S -> S [comm] . op m : S S -> S [assoc comm] . vars x y z u : S .
{" ".join(f"eq {left} = {right} ." for left, right in RULES)} endfm
"""


def case(dice: Random) -> tuple[str, str]:
    if dice.random() < 0.3:
        subject = term(dice, {"p": 2, "t": 2, "d": 2, "e": 2, "s": 1}, ["o", "s(o)", "s(s(o))", "a"], 3)
        rules = "".join(f"rule {left} -> {right}\n" for left, right in RULES)
        return f"{rules}normalize {subject}", f"reduce {subject} ."
    root = dice.choice("fcmm")
    left, right = (f"{root}({term(dice, SYMBOLS, list('xyzuxyab'), 1)}, {term(dice, SYMBOLS, list('xyzuab'), 1)})" for _ in "lr")
    return f"ac m\ncommutative c\nunify {left} = {right}", f"irredundant unify {left} =? {right} ."


def compare(dice: Random, cases: int) -> Results:
    made = [case(dice) for _ in range(cases)]
    program = MODULE + "\n".join(own[1] for own in made) + "\nquit\n"
    output = peer(["maude", "-no-banner", "-no-advise", "-no-wrap", "-batch"], program)
    parts = re.split(r"^(?:irredundant unify|reduce) in M", output, flags=re.M)[1:]
    assert len(parts) == cases
    results: Results = []
    for (script, _), answers, theirs in zip(made, eqlab([own[0] for own in made]), parts):
        ours = answers[-1].get("result", {}) if answers[-1]["status"] == "ok" else {}
        if "unifiers" in ours:
            results.append((script, len(ours["unifiers"]) == theirs.count("\nUnifier ")))
        else:
            results.append((script, f"result S: {ours['value']}\n" in theirs if ours else None))
    return results
