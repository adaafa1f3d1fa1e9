"""A failure study's evidence, as rows for the blocks and stations of other studies."""

from collections.abc import Iterator
from dataclasses import replace

from relcore.kinds.common.parts import rows_to_paste
from relcore.kinds.failures import keys
from relcore.kinds.failures.log import Times
from relcore.kinds.failures.result import FailuresResult
from relcore.results.display import ResultTable

_SHAPES = 0.1, 50
"""The Weibull shapes that a block may have."""


def export(result: FailuresResult) -> ResultTable:
    """Counts are passed on in place of rates, so that the other apps know how sure each rate is.
    Lifetimes pass on the mean life and shape of their Weibull law, where that has an estimate.
    Times carry their unit, and are converted if the other study counts time differently.
    """
    records = list(_records(result))
    table = rows_to_paste(records)
    if "shape" in table.headers or not any("shape" in record for record in records):
        return table
    shapes = [record.get("shape", "") for record in records]
    rows = [[*row, shape] for row, shape in zip(table.rows, shapes, strict=True)]
    return replace(table, headers=[*table.headers, "shape"], rows=rows)


def _records(result: FailuresResult) -> Iterator[dict[str, str]]:
    def timed(value: float) -> str:
        return f"{value:.10g} {result.units.time}"

    def counted(name: str, failures: int, exposure: float, source: str) -> dict[str, str]:
        return {
            "block": name,
            "failures": str(failures),
            "exposure": timed(exposure),
            "source": source,
        }

    logs = {result.settings["title"] or "logged system": result.log} | result.group_logs
    for name, log in logs.items():
        if log and log.exposure:
            record = counted(name, log.count, log.exposure, "failure log")
            if isinstance(log, Times) and log.repairs is not None and len(log.repairs):
                record["mttr"] = timed(log.repairs.mean())
            yield record
    whole = {result.settings["title"] or "unit": result.lifetimes} if result.lifetimes else {}
    for name, units in (result.items or whole).items():
        law = units.law("weibull")
        if law and _SHAPES[0] <= law.shape <= _SHAPES[1]:
            source = f"Weibull law of {units.count} lifetimes, {units.failures} of them failures"
            mean, shape = timed(float(law.mean().value)), f"{law.shape:.6f}"
            yield {"block": name, "mtbf": mean, "shape": shape, "source": source}
        elif units.exposure:
            yield counted(name, units.failures, units.exposure, "lifetimes")
    for item in keys.field(result.data):
        yield counted(item["item"], item["failures"], item["exposure"], "field data")
    summaries = keys.summaries(result.data)
    repairs = {row["system"]: row["mean"] for row in summaries if row["event"] == "repairs"}
    for row in (row for row in summaries if row["event"] == "failures"):
        record = {"block": row["system"], "mtbf": timed(row["mean"]), "source": "summary"}
        if row["system"] in repairs:
            record["mttr"] = timed(repairs[row["system"]])
        yield record
