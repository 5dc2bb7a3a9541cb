"""Every page and route of a large project, straight after a change. Run `python -m benchmarks.pages`."""

import argparse
import statistics
from typing import NamedTuple

from .measuring import duration, print_table, timed
from .scenes import MEMBERS, Scene, read_options, served

# By the number of rows.
AIMS = {1000: 0.3, 10_000: 1.0}
GROWTH_AIM, SLOWEST_SHOWN = 10, 12
FILE_ENDINGS = (".xlsx", ".csv", ".json", ".pdf")
OTHER_DOWNLOADS = {"api:export", "exchange:original_file", "rankings:download"}
# A route that takes longer is asked after one change only.
REPEATED_UP_TO = 5


class Times(NamedTuple):
    # The first request since the server started, which reads what no other route has read yet.
    first: float
    after_a_change: float


def time_routes(scene: Scene, repeats: int) -> dict[str, Times]:
    def fetch(name: str) -> float:
        return timed(lambda: scene.get(scene.site.url + scene.routes[name]), 1)[0]

    def after_a_change(name: str) -> float:
        scene.change()
        return fetch(name)

    downloads = {name for name, path in scene.routes.items() if path.partition("?")[0].endswith(FILE_ENDINGS)}
    firsts = {name: fetch(name) for name in scene.routes if name not in downloads | OTHER_DOWNLOADS}
    times = {}
    for name, first in firsts.items():
        waits = [after_a_change(name) for _ in range(repeats if first <= REPEATED_UP_TO else 1)]
        times[name] = Times(first, statistics.median(waits))
    return times


def summary(rows: int, times: dict[str, Times], megabytes: float) -> list[str]:
    waits, aim = [one.after_a_change for one in times.values()], AIMS.get(rows)
    return [
        f"{rows:,} × {MEMBERS}",
        duration(aim) if aim else "",
        f"{sum(wait <= aim for wait in waits)} of {len(waits)}" if aim else "",
        duration(statistics.median(waits)),
        duration(times["workspace:overview"].first),
        f"{megabytes:,.0f} MB",
    ]


def report(by_size: dict[int, dict[str, Times]], megabytes: dict[int, float]) -> None:
    head = ["Study", "Aim", "Within it", "Median", "The first page since the start", "Server's peak memory"]
    print_table(head, (summary(rows, times, megabytes[rows]) for rows, times in by_size.items()))
    small, large = by_size[min(by_size)], by_size[max(by_size)]
    growth = {name: large[name].after_a_change / small[name].after_a_change for name in small.keys() & large.keys()}
    if len(by_size) > 1:
        within, steepest = sum(ratio <= GROWTH_AIM for ratio in growth.values()), max(growth.values())
        print(f"{within} of {len(growth)} grow by at most {GROWTH_AIM} times, the steepest by {steepest:.1f}.\n")
    slowest = sorted(growth, key=lambda name: large[name].after_a_change, reverse=True)
    too_slow = [name for name in slowest if small[name].after_a_change > AIMS.get(min(by_size), 0)]
    lines = (
        [f"`{name}`", *(duration(times[name].after_a_change) for times in by_size.values()), f"{growth[name]:.1f}×"]
        for name in dict.fromkeys([*slowest[:SLOWEST_SHOWN], *too_slow, "workspace:worksheet"])
    )
    print_table(["Route", *(f"{rows:,} rows" for rows in by_size), "Ratio"], lines)


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--repeats", type=int, default=3, help="changes for each route (default: %(default)s)")
    options = read_options(__doc__, parser)
    print("## Pages and routes\n", flush=True)
    by_size, megabytes = {}, {}
    for rows in options.rows:
        with served(rows, options.keep) as scene:
            by_size[rows] = time_routes(scene, options.repeats)
            megabytes[rows] = scene.peak_megabytes()
    report(by_size, megabytes)


if __name__ == "__main__":
    main()
