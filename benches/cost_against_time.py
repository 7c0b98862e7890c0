#!/usr/bin/env python3
"""Plots the cost that `tuned` and `classic` reach on ITC 2019 problems against the time that they are given."""

import argparse
import json
import math
from pathlib import Path

from matplotlib import pyplot, ticker
from terms import Timeweave, read

SECONDS = [1, 2, 5, 15, 60]
STRATEGIES = {"tuned": "o-", "classic": "s--"}


def cost(timeweave: Timeweave, problem: Path, strategy: str, seconds: int, work: Path) -> float:
    """The cost of a whole run of that length, or NaN if it is not feasible. A run that is in `work` is not repeated."""
    out = work / strategy / f"{problem.stem}-{seconds}-1"
    if not (out / "summary.json").exists():
        timeweave.run("solve", problem, "--out", out, "--strategy", strategy, "--time", seconds, "--threads", 2)
    summary = json.loads((out / "summary.json").read_text(encoding="utf-8"))
    return summary["cost"] if summary["feasible"] else math.nan


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the problems, with best_known and unitime_2h_mean in results.csv")
    parser.add_argument("work", type=Path, help="a folder for the runs")
    parser.add_argument("picture", type=Path)
    parser.add_argument("--binary", type=Path, default=Path("target/release/timeweave"))
    options = parser.parse_args()

    rows = [row for row in read(options.folder / "results.csv") if row["unitime_2h_mean"]]
    lines = math.ceil(len(rows) / 5)
    figure, panels = pyplot.subplots(lines, 5, figsize=(13, 3 * lines), layout="constrained")
    for row, panel in zip(rows, panels.flat, strict=False):
        problem = options.folder / f"{row['instance']}.xml"
        for strategy, style in STRATEGIES.items():
            costs = [cost(Timeweave(options.binary), problem, strategy, seconds, options.work) for seconds in SECONDS]
            panel.plot(SECONDS, costs, style, label=strategy, markersize=4)
        panel.axhline(float(row["unitime_2h_mean"]), color="grey", linestyle=":", label="UniTime, 2 h (published)")
        panel.axhline(float(row["best_known"]), color="black", linewidth=0.8, label="best known")
        panel.set(title=row["instance"], xscale="log")
        panel.set_xticks(SECONDS, [f"{seconds} s" for seconds in SECONDS])
        panel.xaxis.set_minor_locator(ticker.NullLocator())
    figure.supylabel("cost")
    figure.legend(*panels.flat[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    figure.savefig(options.picture, dpi=80)


if __name__ == "__main__":
    main()
