"""Fails if modules or folders include each other in a circle, if a layer is skipped, if api/ sees
more of the solver than its interface, or if a table's cells are reached other than through its
columns."""
import graphlib
import re
import sys
from collections import defaultdict
from pathlib import Path

# The library's header lies below all of solver/, and the file that includes the rest above it.
PUBLIC, WHOLE = Path("solver/lotsize.h"), Path("solver/lotsize.c")
MAY_USE = {"solver": {"solver"}, "api": {"api", "solver"}, "server": {"server", "api"}}
INTERFACE = {PUBLIC, *(Path("solver", name) for name in (
    "core/arena.h", "core/quantity.h", "catalogue/calendar.h", "catalogue/catalogue.h",
    "replay/replay.h"))}
GRID_READERS = {"grid", "sparse_grid", "sheet", "merges", "table_file", "frame", "table"}
BY_POSITION = re.compile(r"api_(cell|find_cell|row_width)\(|grid(\.|->)(cells|rows|columns)\b")


def faults(root):
    modules, folders = defaultdict(set), defaultdict(set)
    for top, allowed in MAY_USE.items():
        for path in (root / top).rglob("*.[ch]"):
            source = path.relative_to(root)
            if source.stem not in GRID_READERS and BY_POSITION.search(path.read_text()):
                yield f"{source} may reach a cell only through api_table_cell or api_cursor"
            for used in map(Path, re.findall(r'^#include "(.*)"', path.read_text(), re.M)):
                if used.parts[0] not in allowed or (
                        top == "server" and used.parts[0] == "api" and used.name != "api.h"):
                    yield f"{source} may not include {used}"
                if top == "api" and used.parts[0] == "solver" and used not in INTERFACE:
                    yield f"{source} includes {used}, which is not of the solver's interface"
                if used != PUBLIC and source != WHOLE:
                    modules[source.with_suffix("")] |= {used.with_suffix("")}
                    folders[source.parent] |= {used.parent}
    for graph in modules, folders:
        try:
            graphlib.TopologicalSorter({key: uses - {key} for key, uses in graph.items()}).prepare()
        except graphlib.CycleError as error:
            yield "a circle: " + " <- ".join(map(str, error.args[1]))


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(__file__).resolve().parents[1])) or None)
