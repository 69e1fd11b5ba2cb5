#!/usr/bin/env python3
"""Compares eqlab with a peer on seeded random cases. `EQLAB` and `MSOLVE` may give the paths of those programs."""

import argparse
import importlib
import sys
from random import Random

sys.dont_write_bytecode = True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=["singular", "msolve", "maude", "e"])
    parser.add_argument("--cases", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--verbose", action="store_true", help="also list the cases that one side did not answer")
    options = parser.parse_args()
    results = importlib.import_module(f"with_{options.peer}").compare(Random(options.seed), options.cases)
    for script, agrees in results:
        if agrees is False or (agrees is None and options.verbose):
            print(f"# {'no answer' if agrees is None else 'they differ'}\n{script}\n")
    agreed, differed, skipped = (sum(own[1] is kind for own in results) for kind in (True, False, None))
    print(f"{agreed} agree, {differed} differ, {skipped} were not answered by both")
    return int(differed > 0 or 2 * agreed < options.cases)


if __name__ == "__main__":
    sys.exit(main())
