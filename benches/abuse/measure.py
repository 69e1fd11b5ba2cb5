#!/usr/bin/env python3
"""How eqlab bears hard and huge input: `measure.py PART [NAME...]`, after `cargo build --release`.

`EQLAB` may give the path of the program. The exit status is 1 if a target is missed.
"""

import argparse
import os
import resource
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

sys.dont_write_bytecode = True
from inputs import ENDLESS, EXCESSIVE, GROWING  # noqa: E402

EQLAB = str(Path(os.environ.get("EQLAB", Path(__file__).parents[2] / "target/release/eqlab")).resolve())
LATEST_ANSWER = 0.2
MEGABYTES = 100
MEMORY_SLACK = 1.25
STEEPEST_GROWTH = 20
ADDRESS_SPACE = 2 << 30
QUICK_REFUSAL = 5


@dataclass
class Run:
    status: int
    wall: float
    processor: float
    megabytes: float
    last_line: str


def run(text: str, *options: str, suffix: str = "eql", interrupt: float | None = None, patience: float = 30) -> Run:
    def confine() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))

    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        Path(folder, f"input.{suffix}").write_text(text)
        command = [EQLAB, "--threads", "1", *options, f"input.{suffix}"]
        started = time.monotonic()
        child = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output, preexec_fn=confine)
        megabytes = 0.0
        while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
            megabytes = max(megabytes, peak_megabytes(child.pid))
            elapsed = time.monotonic() - started
            if interrupt is not None and elapsed >= interrupt:
                os.kill(child.pid, signal.SIGINT)
                interrupt = None
            if elapsed > patience:
                os.kill(child.pid, signal.SIGKILL)
            time.sleep(0.002)
        wall, child.returncode = time.monotonic() - started, os.waitstatus_to_exitcode(ended[1])
        output.seek(max(0, output.seek(0, os.SEEK_END) - 2000))
        lines = output.read().decode(errors="replace").splitlines() or [""]
    verdicts = [line for line in lines if line.startswith(("error", "Unknown"))]
    return Run(child.returncode, wall, ended[2].ru_utime + ended[2].ru_stime, megabytes, (verdicts or lines)[-1][:70])


def peak_megabytes(process: int) -> float:
    """The figure of `wait4` would count this script's own memory, which the child had before `exec`."""
    rest = Path(f"/proc/{process}/status").read_text().partition("VmHWM:")[2]
    return int(rest.split()[0]) / 1024 if rest else 0


def stops(name: str) -> tuple[bool, str]:
    timed = run(ENDLESS[name], "--timeout", "1", patience=6)
    interrupted = run(ENDLESS[name], interrupt=1.5, patience=6)
    late = (timed.wall - 1, interrupted.wall - 1.5)
    is_met = max(late) <= LATEST_ANSWER and (timed.status, interrupted.status) == (1, 130)
    return is_met, f"timeout {late[0] * 1000:+5.0f} ms, Ctrl-C {late[1] * 1000:+5.0f} ms  {timed.last_line}"


def memory(name: str) -> tuple[bool, str]:
    done = run(ENDLESS[name], "--timeout", "5", "--memory", str(MEGABYTES), patience=10)
    is_met = done.megabytes <= MEGABYTES * MEMORY_SLACK and done.status in (1, 2)
    return is_met, f"{done.megabytes:5.0f} of {MEGABYTES} MB  {done.last_line}"


def scaling(name: str) -> tuple[bool, str]:
    suffix, size, make = GROWING[name]
    small, large = (run(make(own), suffix=suffix, patience=60) for own in (size // 10, size))
    growth = large.processor / max(small.processor, 0.01)
    is_met = growth <= STEEPEST_GROWTH and large.status == 0
    figures = f"{size:>9,}: {large.processor:6.2f} s, {large.megabytes:4.0f} MB, {growth:5.1f} times a tenth"
    return is_met, figures + ("" if large.status == 0 else f"  {large.last_line}")


def limits(name: str) -> tuple[bool, str]:
    suffix, make = EXCESSIVE[name]
    done = run(make(), "--timeout", "2", suffix=suffix, patience=15)
    is_met = done.status in (0, 1, 2) and done.processor <= QUICK_REFUSAL and "internal" not in done.last_line
    return is_met, f"exit {done.status}, {done.processor:5.2f} s, {done.megabytes:4.0f} MB  {done.last_line}"


def main() -> int:
    parts = {"stops": (stops, ENDLESS), "memory": (memory, ENDLESS), "scaling": (scaling, GROWING), "limits": (limits, EXCESSIVE)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parser.add_argument("names", nargs="*")
    options = parser.parse_args()
    measure, inputs = parts[options.part]
    missed = 0
    for name in options.names or inputs:
        is_met, figures = measure(name)
        missed += not is_met
        print(f"{'' if is_met else 'MISSED':7}{name:22}{figures}", flush=True)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
