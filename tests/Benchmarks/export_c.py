#!/usr/bin/env python3
"""Times each example's exported C beside the same filter, law and mixer as plain float loops, and sizes it for ARM.

Usage: export_c.py [COMMAND...], the command that starts the tool; by default `risklqr`.
Needs cc, and for the sizes arm-none-eabi-gcc.
"""
import json
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile

HERE = pathlib.Path(__file__).resolve().parent
TOOL = sys.argv[1:] or ["risklqr"]
CORTEX_M4 = ["-mcpu=cortex-m4", "-mthumb", "-mfloat-abi=hard", "-mfpu=fpv4-sp-d16", "-O2", "-ffreestanding"]

STEP = """#include "gains.h"
int step(risklqr_state *s, const int32_t *readings, int32_t *inputs) { return risklqr_step(s, readings, inputs); }
"""
ALL = STEP + """
void reset(risklqr_state *s) { risklqr_reset(s); }
int idle(risklqr_state *s, const int32_t *readings) { return risklqr_idle(s, readings); }
int move(risklqr_state *s, const int32_t *setpoint) { return risklqr_set_setpoint(s, setpoint); }
"""


def output(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def braced(values):
    return "{" + ", ".join(map(braced, values)) + "}" if isinstance(values, list) else repr(float(values))


def float_tables(gains):
    """What export_c.c needs for its float loops. The mixer of a design without outputs has no rows."""
    tables = {
        "ESTIMATOR": gains["estimator"], "K": gains["K"], "MIXER": gains.get("mixer") or [[0]],
        "OFFSET": [l + h for l, h in zip(gains["l"], gains["h"])], "LIMIT": gains["limits"]["input"],
    }
    return "".join(f"#define {name} {braced(values)}\n" for name, values in tables.items())


def on_cortex_m4(folder, source):
    """The instructions and the bytes of flash that the source compiles to, without libgcc's 64-bit division."""
    (folder / "arm.c").write_text(source)
    output("arm-none-eabi-gcc", *CORTEX_M4, "-c", folder / "arm.c", "-o", folder / "arm.o")
    listing = output("arm-none-eabi-objdump", "--disassemble", "--no-show-raw-insn", folder / "arm.o")
    size = output("arm-none-eabi-size", folder / "arm.o").splitlines()[1].split()[0]
    return len(re.findall(r"(?m)^ +[0-9a-f]+:\t[a-z]", listing)), size


print("| Example | Float loops | `step` | Of the loops | `stepf` | Of the loops | Cortex-M4 instructions | Flash |")
print("|---|--:|--:|--:|--:|--:|--:|--:|")
for example in sorted((HERE.parent.parent / "examples").glob("*.toml")):
    with tempfile.TemporaryDirectory() as name:
        work = pathlib.Path(name)
        output(*TOOL, "design", example, "--out", work / "gains.rlqr")
        output(*TOOL, "export", work / "gains.rlqr", "--out", work / "gains.h")
        (work / "floats.h").write_text(float_tables(json.loads(output(*TOOL, "inspect", work / "gains.rlqr", "--json"))))
        output("cc", "-O2", "-I", work, HERE / "export_c.c", "-o", work / "race")
        loops, step, stepf = map(float, output(work / "race").split())
        arm = "| |"
        if shutil.which("arm-none-eabi-gcc"):
            arm = f"{on_cortex_m4(work, STEP)[0]} | {on_cortex_m4(work, ALL)[1]} B |"
        print(f"| {example.stem} | {loops:.1f} ns | {step:.1f} ns | {step / loops:.2f} "
              f"| {stepf:.1f} ns | {stepf / loops:.2f} | {arm}")
