"""Time `ostwald run` on a simulated plant-year, against DuckDB and pandas. See docs/performance.md."""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import psutil
import simulated

START, END = date(2025, 1, 1), date(2026, 1, 1)
RIVALS = Path(__file__).with_name("rivals.py")


@dataclass(frozen=True)
class Run:
    seconds: float
    processor_seconds: float
    megabytes: float
    output: str

    @property
    def figures(self) -> object:
        return json.loads(self.output)["figures"]


def timed(*arguments: object, **environment: str) -> Run:
    """A new process, from its start to its end. Memory and processor time are sampled every 20 ms."""
    environment["PYTHONDONTWRITEBYTECODE"] = ""  # An installed package has its bytecode, as the rivals do.
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        began, peak, busy = time.perf_counter(), 0, 0.0
        process = psutil.Popen([sys.executable, *map(str, arguments)], stdout=output, env=os.environ | environment)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, process.memory_info().rss)
                busy = sum(process.cpu_times()[:2])
            time.sleep(0.02)
        seconds = time.perf_counter() - began
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, process.args)
        output.seek(0)
        return Run(seconds, busy, peak / 1e6, output.read())


def ostwald(folder: Path, *, cold: bool, start: date = START, end: date = END, **environment: str) -> Run:
    (folder / "ostwald.toml").write_text(simulated.project(start, end), encoding="utf-8")
    if cold:
        shutil.rmtree(folder / ".ostwald", ignore_errors=True)
    return timed("-m", "ostwald", "run", folder, "--json", **environment)


def write_months(folder: Path, first_year: int) -> list[Path]:
    starts = [date(year, month, 1) for year in range(first_year, END.year) for month in range(1, 13)]
    paths = [folder / "data" / f"{start:%Y-%m}.csv" for start in starts]
    for path, start, end in zip(paths, starts, [*starts[1:], END], strict=True):
        simulated.write(path, start, end)
    return paths


def one_more_month(folder: Path, last: Path) -> Run:
    hidden = last.rename(last.with_suffix(".later"))
    try:
        ostwald(folder, cold=True, end=date(2025, 12, 1))
    finally:
        hidden.rename(last)
    return ostwald(folder, cold=False)


def first_runs(work: Path) -> dict[str, Run]:
    """The year in one file and the year in daily files, each without a cache and beside DuckDB."""
    shutil.rmtree(work / "daily" / ".ostwald", ignore_errors=True)
    return {
        "DuckDB": timed(RIVALS, "duckdb", work / "clean" / "data" / "2025.csv"),
        "cold": ostwald(work / "clean", cold=True),
        "split and hash": timed(RIVALS, "split-and-hash", work / "clean" / "data" / "2025.csv"),
        "DuckDB, daily": timed(RIVALS, "duckdb-daily", work / "daily" / "data" / "*.csv"),
        "daily files": timed("-m", "ostwald", "run", work / "daily", "--json"),
    }


def one_round(work: Path, last_month: Path) -> dict[str, Run]:
    return first_runs(work) | {
        "pandas": timed(RIVALS, "pandas", work / "clean" / "data" / "2025.csv"),
        "second run": ostwald(work / "clean", cold=False),
        "changed period": ostwald(work / "clean", cold=False, end=date(2025, 12, 1)),
        "dirty": ostwald(work / "dirty", cold=True),
        "12 months": ostwald(work / "months", cold=True),
        "month added": one_more_month(work / "months", last_month),
    }


TARGETS = [  # A run, the run that it is held against, and the most that their ratio may be.
    ("cold", "DuckDB", 1.1),
    ("daily files", "DuckDB, daily", 3.0),
    ("cold", "pandas", 0.5),
    ("dirty", "cold", 2.0),
    ("second run", "DuckDB", 0.4),
    ("changed period", "DuckDB", 0.4),
]


def verdicts(seconds: dict[str, float], peak: float) -> list[tuple[str, float, float]]:
    """Each ratio of the runs that were made, with the most that it may be."""
    made = [target for target in TARGETS if target[0] in seconds and target[1] in seconds]
    ratios = [(f"{run} / {other}", seconds[run] / seconds[other], most) for run, other, most in made]
    return [*ratios, ("peak memory in GB", peak / 1000, 1.0)]


def by_name(rounds: list[dict[str, Run]]) -> dict[str, list[Run]]:
    return {name: [one[name] for one in rounds] for name in rounds[0]}


def every_run(work: Path, rounds: int, *, decade: bool) -> dict[str, list[Run]]:
    simulated.write(work / "dirty" / "data" / "2025.csv", START, END, dirty=True)
    simulated.write_shuffled(work / "shuffled" / "data" / "2025.csv", work / "clean" / "data" / "2025.csv")
    last_month = write_months(work / "months", START.year)[-1]
    runs = by_name([one_round(work, last_month) for _ in range(rounds)])
    runs["one thread"] = [ostwald(work / "clean", cold=True, POLARS_MAX_THREADS="1")]
    runs["shuffled"] = [ostwald(work / "shuffled", cold=True)]
    if decade:
        write_months(work / "decade", 2016)
        runs["120 months"] = [ostwald(work / "decade", cold=True, start=date(2016, 1, 1))]
    return runs


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="a folder for 4.6 GB of simulated data, which is kept")
    parser.add_argument("--rounds", type=int, default=3, help="the median of this many is reported")
    parser.add_argument("--decade", action="store_true", help="also ten years in monthly files: 11.5 GB more")
    parser.add_argument("--first-runs", action="store_true", help="only the one file and the daily files: 1.2 GB")
    options = parser.parse_args()
    work = options.work
    simulated.write(work / "clean" / "data" / "2025.csv", START, END)
    simulated.write_daily(work / "daily")
    if options.first_runs:
        runs = by_name([first_runs(work) for _ in range(options.rounds)])
    else:
        runs = every_run(work, options.rounds, decade=options.decade)
    seconds = {name: statistics.median(run.seconds for run in some) for name, some in runs.items()}
    memory = {name: max(run.megabytes for run in some) for name, some in runs.items()}
    for name, some in runs.items():
        every = ", ".join(f"{run.seconds:.2f}" for run in some)
        busy = statistics.median(run.processor_seconds for run in some)
        print(f"{name:<16}{seconds[name]:7.2f} s{busy:7.1f} s busy{memory[name]:7.0f} MB   ({every})")
    own_memory = [memory[name] for name in memory if not name.startswith(("DuckDB", "pandas", "split"))]
    ratios = verdicts(seconds, max(own_memory))
    for name, ratio, most in ratios:
        print(f"{name:<30}{ratio:5.2f}   at most {most}: {'met' if ratio <= most else 'MISSED'}")
    same_data = ("cold", "second run", "12 months", "month added", "one thread", "shuffled")
    alike = [run for name in same_data for run in runs.get(name, [])]
    same = all(run.figures == alike[0].figures for run in alike)
    print(f"identical figures in {len(alike)} runs: {'met' if same else 'MISSED'}")
    return 0 if same and all(ratio <= most for _, ratio, most in ratios) else 1


if __name__ == "__main__":
    sys.exit(main())
