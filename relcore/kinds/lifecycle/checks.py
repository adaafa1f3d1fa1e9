"""What a life-cycle study must satisfy beyond its single cells, and what deserves a warning."""

from collections.abc import Mapping

import numpy as np

from relcore.kinds.lifecycle.declaration import STAGES
from relcore.kinds.lifecycle.stages import State, size_of_case, state
from relcore.tables.data import Cases, Data, Input
from relcore.tables.faults import listing, quote

_PROBED_NUMBERS = 2_000_000


def check_tables(data: Data) -> None:
    """Faults and warnings that need no stage to be computed."""
    components = data["components"]
    for column in ("io_count", "complexity"):
        components.fault(
            ~components.given("reliability") & ~components.given(column),
            column,
            "is blank. Give io_count and complexity for a module to be developed, or the "
            "reliability of a ready-made one.",
        )
    for table in ("testing", "operation"):
        rows = data[table]
        given = rows.given("reliability")
        for column in ("runs", "failures"):
            rows.fault(
                ~given & ~rows.given(column),
                column,
                "is blank. Give runs and failures, or reliability.",
            )
        both = given & (rows.given("runs") | rows.given("failures"))
        rows.fault(both, "reliability", "stands beside runs and failures. Keep one or the other.")
        rows.fault(
            rows["failures"] > rows["runs"],
            "failures",
            "is more than runs, which counts all runs. Correct one.",
        )
    for table in ("usage", "operation_usage"):
        _check_usage(data, table)
    if len(data["usage"]):
        unlisted = [
            bool(user) and user not in data["usage"].names for user in data["users"]["user"]
        ]
        data["users"].fault(np.array(unlisted, bool), "user", "has no row in usage. Add one.")
    if len(data["testing_failures"]) and data.settings["model"] == "static":
        data.warnings.append("testing_failures is not used: it needs model = dynamic.")
    if data.settings["downtime"] is None:
        data.warnings.append("Set downtime (T1) to get the availability S.")


def _check_usage(data: Data, table: str) -> None:
    rows = data[table]
    if any(fault.row is None for fault in rows.faults):
        return
    use = Cases(data).matrix(table)[:, :, 0]
    sums = use.sum(axis=1)
    rows.fault(
        sums == 0, "user", "uses no component. Enter a probability or a run count in the row."
    )
    fractions = (use <= 1).all(axis=1) & (use % 1 > 0).any(axis=1) & (abs(sums - 1) > 1e-6)
    if off := [f"{quote(rows['user'][row])} {sums[row]:.7g}" for row in np.flatnonzero(fractions)]:
        data.warnings.append(
            f"{table}: these rows look like probabilities but do not sum to 1, and are divided "
            f"by their sums: {listing(off, 5)}."
        )


def check_states(data: Data, states: Mapping[str, State]) -> None:
    """Faults and warnings that show once the stages are computed."""
    components, reported = data["components"], np.zeros(len(data["components"]), bool)
    for stage, found in states.items():
        impossible = (found.module_failure[:, 0] > 1) & ~reported
        reported |= impossible
        components.fault(
            impossible,
            "component",
            f"gets a reliability below 0 at the {stage} stage. Lower its complexity, io_count, "
            "errors or failures, or error_scale, or split the module.",
        )
        unused = np.isnan(found.profile.usage[:, 0, 0])
        data["users"].fault(unused, "user", f"uses no component after {stage}. Undo that change.")
    tested = list(dict.fromkeys(data.positions("testing_failures", "component").tolist()))
    if tested and data.settings["model"] == "dynamic":
        sources = states["testing"].module_source
        if flat := [components["component"][j] for j in tested if "Jelinski" not in sources[j]]:
            data.warnings.append(
                f"testing_failures shows no growth for {listing(map(quote, flat))}, so "
                "Jelinski–Moranda has no estimate and the earlier figure stands."
            )
    last = list(states.values())[-1]
    flawless = (last.module_failure[:, 0] == 0) & (last.module_source != "ready-made")
    if names := [quote(components["component"][j]) for j in np.flatnonzero(flawless)]:
        data.warnings.append(
            f"The estimate for {listing(names)} is exactly 1, which no test can prove. "
            "The uncertainty analysis allows for runs that happened to have no failure."
        )
    coded = {j for table in STAGES["coding"] for j in data.positions(table, "component").tolist()}
    if bought := [
        components["component"][j] for j in sorted(coded) if components.given("reliability")[j]
    ]:
        data.warnings.append(
            f"routes and coding are not used for {listing(map(quote, bought))}: a ready-made "
            "reliability wins."
        )


def check_changes(data: Data, maintenance: Mapping[Input, int | str]) -> None:
    """Warn of changes that cannot move the result, by nudging as many as is quick."""
    rows = [row for row in maintenance.values() if isinstance(row, int)]
    rows = rows[: _PROBED_NUMBERS // size_of_case(data, maintenance)]
    values = data["maintenance"]["value"]
    nudged = {
        Input("maintenance", row, "value"): np.where(
            np.arange(len(rows) + 1) == case, 0.9 * values[row] or 0.1, values[row]
        )
        for case, row in enumerate(rows)
    }
    found = state(Cases(data, nudged), "maintenance", maintenance)
    outcome = np.vstack(np.broadcast_arrays(found.user_hazard, found.cases.setting("downtime")))
    same = np.isclose(outcome, outcome[:, -1:], rtol=1e-13, atol=0, equal_nan=True).all(axis=0)
    for row, idle in zip(rows, np.broadcast_to(same, len(rows) + 1), strict=False):
        if idle:
            data.warnings.append(
                f"maintenance, row {row + 1} ({data['maintenance'].label(row)}) changes nothing: "
                "that input is not in use, or a later measurement replaces it."
            )
