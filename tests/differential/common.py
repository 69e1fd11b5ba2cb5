"""What the comparisons share: running eqlab and a peer, and random polynomials and terms."""

import json
import os
import subprocess
from random import Random

EQLAB = os.environ.get("EQLAB", "target/release/eqlab")


def eqlab(scripts: list[str], seconds: float = 10) -> list[list[dict]]:
    """The answers to each script, all from one process."""
    text = "".join(f"reset\n{script}\n" for script in scripts)
    call = [EQLAB, "--json", "--keep-going", "--threads", "1", "--timeout", str(seconds), "-"]
    answers: list[list[dict]] = []
    for line in subprocess.run(call, input=text, capture_output=True, text=True).stdout.splitlines():
        answer = json.loads(line)
        if answer["command"] == "reset":
            answers.append([])
        else:
            answers[-1].append(answer)
    assert len(answers) == len(scripts), f"eqlab stopped in:\n{scripts[len(answers) - 1]}"
    return answers


def peer(call: list[str], text: str) -> str:
    return subprocess.run(call, input=text, capture_output=True, text=True).stdout


def polynomial(dice: Random, names: list[str], terms: int, degree: int) -> str:
    """Now and then it is zero or a constant, or leaves a variable out."""
    if dice.random() < 0.04:
        return dice.choice(["0", "1", "2", "-3"])
    used = [name for name in names if dice.random() < 0.9] or names

    def term() -> str:
        factors = dice.choices(used, k=dice.randint(0, degree))
        return "*".join([f"({dice.choice([1, 1, -1, 2, -2, 3, 5, -7, 1000003])})", *factors])

    return " + ".join(term() for _ in range(dice.randint(1, terms)))


def system(dice: Random, names: list[str], size: int, terms: int, degree: int) -> list[str]:
    """Now and then an equation is repeated, squared, or a product."""
    made: list[str] = []
    for _ in range(size):
        f, chance = polynomial(dice, names, terms, degree), dice.random()
        if chance < 0.05 and made:
            f = made[0]
        elif chance < 0.2:
            linear = polynomial(dice, names, 3, 1)
            f = f"({linear})*({linear if chance < 0.1 else polynomial(dice, names, 3, 1)})"
        made.append(f)
    return made


def term(dice: Random, symbols: dict[str, int], leaves: list[str], depth: int) -> str:
    if depth == 0 or dice.random() < 0.25:
        return dice.choice(leaves)
    name = dice.choice(list(symbols))
    return f"{name}({', '.join(term(dice, symbols, leaves, depth - 1) for _ in range(symbols[name]))})"


# For each case: its text, and whether the two agree, or None if one of them gave no answer.
Results = list[tuple[str, bool | None]]
