"""What a life-cycle study must satisfy beyond its single cells, and what deserves a warning."""

from collections.abc import Mapping

import numpy as np

from relcore.kinds.lifecycle.stages import State
from relcore.tables.data import Cases, Data
from relcore.tables.faults import listing, quote


def check_tables(data: Data) -> None:
    """Faults and warnings that need no stage to be computed."""
    components = data["components"]
    for column in ("io_count", "complexity"):
        components.fault(
            ~components.given("reliability") & ~components.given(column),
            column,
            "is blank. Give the reliability of a ready-made module, or the inputs and outputs "
            "and the complexity of one to be developed.",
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
    if data.settings["downtime"] is None:
        data.warnings.append("Set the downtime per failure, T1, to get the availability S.")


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
            f"{rows.spec.caption}: these rows look like probabilities but do not sum to 1, "
            f"and are divided by their sums: {listing(off, 5)}."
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
            f"gets a reliability below 0 at the {stage} stage. Lower its complexity, inputs and "
            "outputs, errors or failures, or the error scale, or split the module.",
        )
        unused = np.isnan(found.profile.usage[:, 0, 0])
        data["users"].fault(unused, "user", f"uses no component after {stage}. Undo that change.")
    tested = list(dict.fromkeys(data.positions("testing_failures", "component").tolist()))
    if tested and data.settings["model"] == "dynamic":
        sources = states["testing"].module_source
        if flat := [components["component"][j] for j in tested if "Jelinski" not in sources[j]]:
            data.warnings.append(
                f"The test failure times show no growth for {listing(map(quote, flat))}, so "
                "Jelinski–Moranda has no estimate and the earlier figure stands."
            )
    last = list(states.values())[-1]
    flawless = (last.module_failure[:, 0] == 0) & (last.module_source != "ready-made")
    if names := [quote(components["component"][j]) for j in np.flatnonzero(flawless)]:
        data.warnings.append(
            f"The estimate for {listing(names)} is exactly 1, which no test can prove. "
            "The uncertainty analysis allows for runs that happened to have no failure."
        )
