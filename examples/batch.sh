#!/bin/sh
# Proves each TPTP problem of a folder in a process of its own, and prints JSON Lines:
#   examples/batch.sh examples/problems 10 > results.jsonl
# It needs GNU parallel, and eqlab on the PATH. The exit status counts the problems that got no answer.
find "${1:?give a folder of problems}" -iname '*.p' -print0 | sort -z |
    parallel --null --keep-order eqlab prove --json --threads 1 --timeout "${2:-10}" {}
