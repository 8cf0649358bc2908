"""What the benchmarks share: the benchmark bridge and its variants, a line about the hardware, and timing."""

import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
from importlib import metadata
from pathlib import Path

MODELS = Path(__file__).resolve().parents[1] / "models"
VIADUCT = MODELS / "viaduct.toml"
SEVEN = "p695-far-field:1,2,7,12,17,18,22"


def viaduct(heights_m=None, **deck):
    """The benchmark bridge. With other pier heights, its damping is anchored at its own periods."""
    bridge = tomllib.loads(VIADUCT.read_text())
    bridge["deck"] |= deck
    if heights_m:
        del bridge["analysis"]
        first, pier, *_, last = bridge["supports"]
        piers = [pier | {"name": f"P{i}", "height_m": height} for i, height in enumerate(heights_m, 1)]
        bridge["supports"] = [first, *piers, last]
    return bridge


def hardware():
    processor = platform.processor()
    if (info := Path("/proc/cpuinfo")).exists():
        names = [line.split(":")[1].strip() for line in info.read_text().splitlines() if line.startswith("model name")]
        processor = names[0] if names else processor
    versions = f"Python {platform.python_version()}, OpenSeesPy {metadata.version('openseespy')}"
    return f"{os.cpu_count()} cores of {processor}; {versions}"


def run_parts(*parts):
    """Each part that the command line names, or else all of them, with a scratch folder."""
    print(hardware())
    with tempfile.TemporaryDirectory() as scratch:
        for part in parts:
            if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
                part(Path(scratch))


def time_commands(lines, rounds=3):
    """Takes turns, and empties each command's output folder, which is its last argument."""
    print("\nWhole commands in s, and over the time that Python takes to import the same libraries")
    commands = {"imports": ["-c", "import pandas, pydantic, jinja2, matplotlib.figure"]}
    commands |= {name: ["-m", "quakespan", *line] for name, line in lines.items()}
    times = {name: [] for name in commands}
    for _ in range(rounds):
        for name, line in commands.items():
            if name in lines:
                shutil.rmtree(line[-1], ignore_errors=True)
            start = time.perf_counter()
            done = subprocess.run([sys.executable, *line], capture_output=True, text=True, check=False)
            times[name].append(time.perf_counter() - start)
            assert done.returncode in (0, 1), done.stdout + done.stderr
    for name, taken in times.items():
        median, imports = statistics.median(taken), statistics.median(times["imports"])
        print(f"  {name:12}{median:6.1f} ({min(taken):.1f} to {max(taken):.1f}){median / imports:7.1f}")
