"""The dimension and the real solutions."""

import os
import re
import subprocess
import tempfile
from fractions import Fraction
from pathlib import Path
from random import Random

from common import Results, eqlab, peer, system

MSOLVE = os.environ.get("MSOLVE", "msolve")


def msolve(names: list[str], expanded: list[str]) -> list | None:
    with tempfile.TemporaryDirectory() as folder:
        problem = Path(folder, "problem.ms")
        problem.write_text(",".join(names) + "\n0\n" + ",\n".join(expanded).replace(" ", "") + "\n")
        try:
            output = subprocess.run([MSOLVE, "-f", problem], capture_output=True, text=True, timeout=5).stdout
        except subprocess.TimeoutExpired:
            return None
    lists = re.sub(r"(-?\d+) / 2\^(\d+)", r"Fraction(\1, 2**\2)", output[output.find("[") :].strip().rstrip(":"))
    return eval(lists, {"Fraction": Fraction}) if lists.startswith("[") else None


def agrees(ours: dict, theirs: list) -> bool:
    if theirs[0] != 0:
        return min(ours["dimension"], 1) == theirs[0]
    return ours["dimension"] == 0 and ours["real"] == (len(theirs[1][1]) if len(theirs[1]) > 1 else 0)


def singular_count(names: list[str], expanded: list[str]) -> int:
    ring = f'LIB "rootsmr.lib"; ring R = 0, ({", ".join(names)}), dp;'
    said = peer(["Singular", "-q", "--no-rc"], f"{ring} nrRootsDeterm(std(ideal({', '.join(expanded)}))); quit;").strip()
    return int(said) if said.isdigit() else -1


def compare(dice: Random, cases: int) -> Results:
    made = []
    for _ in range(cases):
        names = ["x", "y", "z"][: dice.randint(1, 3)]
        listed = ", ".join(system(dice, names, len(names) + (dice.random() < 0.1), 5, 5 - len(names)))
        method = dice.choice(["groebner", "groebner", "triangular", "sasaki", "u-resultant"])
        made.append((names, f"ring QQ[{', '.join(names)}]\nsystem S = {{ {listed} }}\nsolve S real by {method}"))
    results: Results = []
    overruled = 0
    for (names, script), answers in zip(made, eqlab([own[1] for own in made], 2)):
        expanded = [f for f in answers[1]["result"]["polynomials"] if f != "0"]
        theirs = msolve(names, expanded) if answers[2]["status"] == "ok" and expanded else None
        verdict = theirs and agrees(answers[2]["result"], theirs)
        # msolve can miss solutions where one is multiple, so Singular has the last word.
        if verdict is False and answers[2]["result"].get("real") == singular_count(names, expanded):
            verdict, overruled = True, overruled + 1
        results.append((script, verdict))
    print(f"in {overruled} cases msolve differs and Singular agrees")
    return results
