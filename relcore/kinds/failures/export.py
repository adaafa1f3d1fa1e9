"""A failure study's evidence, as rows for the blocks and stations of other studies."""

from collections.abc import Iterator

from relcore.kinds.common.parts import rows_to_paste
from relcore.kinds.failures import keys
from relcore.kinds.failures.log import Times
from relcore.kinds.failures.result import FailuresResult
from relcore.results.display import ResultTable


def export(result: FailuresResult) -> ResultTable:
    """Counts are passed on in place of rates, so that the other apps know how sure each rate is.
    Times carry their unit, and are converted if the other study counts time differently.
    """
    return rows_to_paste(list(_records(result)))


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

    logs = {result.settings["title"] or "logged system": result.log} | result.group_logs()
    for name, log in logs.items():
        if log and log.exposure:
            record = counted(name, log.count, log.exposure, "failure log")
            if isinstance(log, Times) and log.repairs is not None:
                record["mttr"] = timed(log.repairs.mean())
            yield record
    for item in keys.field(result.data):
        yield counted(item["item"], item["failures"], item["exposure"], "field data")
    summaries = keys.summaries(result.data)
    repairs = {row["system"]: row["mean"] for row in summaries if row["event"] == "repairs"}
    for row in (row for row in summaries if row["event"] == "failures"):
        record = {"block": row["system"], "mtbf": timed(row["mean"]), "source": "summary"}
        if row["system"] in repairs:
            record["mttr"] = timed(repairs[row["system"]])
        yield record
