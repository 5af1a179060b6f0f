"""The benchmark's rows, as Markdown."""
import os
from statistics import median

CORES = sorted(os.sched_getaffinity(0))


def on_cores(*cores):
    return ("taskset", "-c", ",".join(map(str, cores)))


def figure(value):
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def duration(seconds):
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{figure(seconds * scale)} {unit}"


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def heading(*cells):
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def verdict(value, must, aim, unit, higher_is_better):
    sign = 1 if higher_is_better else -1
    reached = ("aim" if sign * value >= sign * aim else
               "must" if sign * value >= sign * must else "MISSED")
    bound = "≥" if higher_is_better else "≤"
    return f"{bound} {figure(must)}{unit}", f"{figure(aim)}{unit}", reached


def ratio_row(measure, pairs, must, aim, show=duration):
    """Each pair is one round's two sides."""
    ratios = [top / bottom for top, bottom in pairs]
    row(measure, " / ".join(show(median(side)) for side in zip(*pairs)),
        f"{figure(median(ratios))}× ({figure(min(ratios))}–{figure(max(ratios))})",
        *verdict(median(ratios), must, aim, "×", aim > must))


def memory_row(measure, peak_bytes, must, aim):
    row(measure, "", f"{figure(peak_bytes / 1e6)} MB",
        *verdict(peak_bytes / 1e6, must, aim, " MB", False))
