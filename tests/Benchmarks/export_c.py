#!/usr/bin/env python3
"""Times each example's exported C beside the same filter, law and mixer as plain float loops, and sizes it for ARM.

Usage: export_c.py [COMMAND...], the command that starts the tool; by default `risklqr`.
Needs cc, arm-none-eabi-gcc and the Unicorn emulator (Debian's gcc-arm-none-eabi and python3-unicorn).
"""
import json
import pathlib
import subprocess
import sys
import tempfile

import unicorn
from unicorn import arm_const as arm

HERE = pathlib.Path(__file__).resolve().parent
TOOL = sys.argv[1:] or ["risklqr"]
CORTEX_M4 = ["-mcpu=cortex-m4", "-mthumb", "-O2", "-ffreestanding"]

ON_ARM = """#include "gains.h"
int step(risklqr_state *s, const int32_t *readings, int32_t *inputs) { return risklqr_step(s, readings, inputs); }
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
        "OFFSET": [l + h for l, h in zip(gains["l"], gains["h"])], "INPUT_LIMIT": gains["limits"]["input"],
        "STATE_LIMIT": gains["limits"]["state"], "PLAUSIBLE": [sensor["range"] for sensor in gains["sensors"]],
        "READINGS_ARE_STATES": all(sum(map(bool, row)) == 1 for row in gains["estimator"]) and not gains["inputDelay"],
    }
    return "".join(f"#define {name} {braced(values)}\n" for name, values in tables.items())


def on_cortex_m4(folder):
    """The instructions that one step runs in an emulator, and the bytes of flash for ON_ARM with libgcc's division."""
    (folder / "arm.c").write_text(ON_ARM)
    output("arm-none-eabi-gcc", *CORTEX_M4, "-nostdlib", "-Wl,-Ttext=0x1000,-estep", folder / "arm.c", "-lgcc",
           "-o", folder / "arm.elf")
    output("arm-none-eabi-objcopy", "-Obinary", folder / "arm.elf", folder / "arm.bin")
    symbols = [line.split() for line in output("arm-none-eabi-nm", folder / "arm.elf").splitlines()]
    address, code = {symbol[-1]: symbol[0] for symbol in symbols}, (folder / "arm.bin").read_bytes()

    chip, ran = unicorn.Uc(unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB | unicorn.UC_MODE_MCLASS), []
    chip.mem_map(0, 0x100000)
    chip.mem_write(0x1000, code)
    chip.hook_add(unicorn.UC_HOOK_CODE, lambda *_: ran.append(1))
    registers = {arm.UC_ARM_REG_R0: 0x80000, arm.UC_ARM_REG_R1: 0x90000, arm.UC_ARM_REG_R2: 0xA0000,
                 arm.UC_ARM_REG_SP: 0xF0000, arm.UC_ARM_REG_LR: 0x101}
    for function in "reset", "step":
        ran.clear()
        for register, value in registers.items():
            chip.reg_write(register, value)
        chip.emu_start(int(address[function], 16) | 1, 0x100)
    return len(ran), len(code)


print("| Example | `step` | `stepf` | Float loops | Without their checks | Cortex-M4 instructions | Flash |")
print("|---|--:|--:|--:|--:|--:|--:|")
for example in sorted((HERE.parent.parent / "examples").glob("*.toml")):
    with tempfile.TemporaryDirectory() as name:
        work = pathlib.Path(name)
        output(*TOOL, "design", example, "--out", work / "gains.rlqr")
        output(*TOOL, "export", work / "gains.rlqr", "--out", work / "gains.h")
        gains = json.loads(output(*TOOL, "inspect", work / "gains.rlqr", "--json"))
        (work / "floats.h").write_text(float_tables(gains))
        output("cc", "-O2", "-I", work, HERE / "export_c.c", "-o", work / "race")
        instructions, flash = on_cortex_m4(work)
        times = " | ".join(f"{time:.1f} ns" for time in map(float, output(work / "race").split()))
        print(f"| {example.stem} | {times} | {instructions} | {flash / 1000:.1f} kB |")
