"""Verdicts on equations and on first-order formulas."""

import re
from random import Random

from common import Results, eqlab, peer, term

CONNECTIVES = {"and": "&", "or": "|", "=>": "=>", "<=>": "<=>", "xor": "<~>"}
VERDICTS = {"Theorem": "proved", "ContradictoryAxioms": "proved", "CounterSatisfiable": "disproved"}


def formula(dice: Random, bound: list[str], depth: int) -> tuple[str, str]:
    """For eqlab, and in TPTP."""
    chance = dice.random()
    if depth == 0 or chance < 0.1:
        s, t = (term(dice, {"sk1": 1}, [*bound, *bound, "a", "b"], dice.choice([0, 0, 1])) for _ in "st")
        atom = dice.choice([f"p({s})", f"p({s})", f"q({s}, {t})", f"({s} = {t})", "r"])
        return atom, atom
    if chance < 0.45:
        name, (word, sign) = dice.choice("XYZ"), dice.choice([("forall", "!"), ("exists", "?")])
        ours, theirs = formula(dice, [*bound, name], depth - 1)
        return f"({word} {name}. {ours})", f"({sign}[{name}]: {theirs})"
    left, right = formula(dice, bound, depth - 1), formula(dice, bound, depth - 1)
    if chance < 0.55:
        return f"(not {left[0]})", f"(~ {left[1]})"
    word = dice.choice(list(CONNECTIVES))
    return f"({left[0]} {word} {right[0]})", f"({left[1]} {CONNECTIVES[word]} {right[1]})"


def equation(dice: Random) -> tuple[str, str]:
    text = " = ".join(term(dice, {"f": 2, "g": 1}, list("XYXYZab"), 2) for _ in "lr")
    return text, f"![X, Y, Z]: ({text})"


def compare(dice: Random, cases: int) -> Results:
    made = []
    for _ in range(cases):
        is_equational = dice.random() < 0.4
        parts = [equation(dice) if is_equational else formula(dice, [], 3) for _ in range(dice.randint(1, 4))]
        script = "".join(f"axiom {own[0]}\n" for own in parts[1:]) + f"prove {parts[0][0]}"
        made.append((script, "".join(f"fof(f{n}, {'axiom' if n else 'conjecture'}, {own[1]}).\n" for n, own in enumerate(parts))))
    results: Results = []
    for (script, problem), answers in zip(made, eqlab([own[0] for own in made], 0.3)):
        status, theirs = answers[-1]["status"], None
        if status in VERDICTS.values() and all(answer["status"] != "error" for answer in answers):
            found = re.search(r"SZS status (\w+)", peer(["eprover", "--auto", "--silent", "--soft-cpu-limit=1", "--cpu-limit=2"], problem))
            theirs = VERDICTS.get(found[1]) if found else None
        results.append((script, theirs and theirs == status))
    return results
