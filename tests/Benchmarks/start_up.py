#!/usr/bin/env python3
"""Times whole `risklqr design` processes on the paper's example, in turn with a SciPy script that does the same.
The first tool is also timed on the other examples, and on the omni robot with gusts that last and integral action.

Usage: start_up.py [RISKLQR...], each the path of an installed or published tool; by default, the one on the PATH.
"""
import json
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile
import time

import numpy as np

RUNS = 11
HERE = pathlib.Path(__file__).resolve().parent
PAPER = HERE.parent.parent / "examples" / "paper.toml"


def timed(command):
    """The wall time and the processor time of one process, in milliseconds."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return 1000 * (time.perf_counter() - start), 1000 * (usage.ru_utime + usage.ru_stime)


commands = {"SciPy script": [sys.executable, HERE / "design_scipy.py", "paper"]}
expected = json.loads(subprocess.check_output(commands["SciPy script"]))
tools = sys.argv[1:] or ["risklqr"]
for tool in tools:
    commands[tool] = [tool, "design", PAPER]
    found = json.loads(subprocess.check_output([*commands[tool], "--json"]))
    for key, value in expected.items():
        np.testing.assert_allclose(found[key], value, rtol=1e-9, atol=1e-12, err_msg=key)

with tempfile.TemporaryDirectory() as folder:
    heavy = pathlib.Path(folder, "omni-robot with memory and integral action.toml")
    omni = PAPER.with_name("omni-robot.toml").read_text().replace("\n[disturbance]", "\n[disturbance]\nmemory = 1\n")
    heavy.write_text(omni + '\n[integral]\nstates = ["x", "y", "heading"]\n')
    for design in [*sorted(set(PAPER.parent.glob("*.toml")) - {PAPER}), heavy]:
        commands[design.stem] = [tools[0], "design", design]
    rounds = [[timed(command) for command in commands.values()] for _ in range(RUNS)]

print(f"| Median of {RUNS} | Wall, ms | Processor, ms |\n|---|---|---|")
for name, times in zip(commands, zip(*rounds)):
    wall, processor = (statistics.median(column) for column in zip(*times))
    print(f"| {name} | {wall:.0f} | {processor:.0f} |")
