"""How a row of blocks or stations gets its failure rate, and where that rate came from."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from relcore.formulas import Array, priors
from relcore.formulas.rates import field_rate
from relcore.kinds.common.panel import opinions
from relcore.results.display import ResultTable, level, show
from relcore.results.model import Evidence
from relcore.tables.data import Cases, Data, Input
from relcore.tables.faults import listing, nearest, quote
from relcore.tables.schema import Column

MTBF = Column(
    "mtbf",
    "number",
    "The mean time between failures.",
    "mttf|наработка до отказа|средняя наработка до отказа|"
    "наработка на отказ|средняя наработка на отказ|напрацювання на відмову|"
    "середнє напрацювання на відмову|середній наробіток на відмову",
    unit="time",
    positive=True,
)
RATE = Column(
    "rate",
    "number",
    "The failure rate, in place of mtbf.",
    "failure rate|λ|lambda|интенсивность|интенсивность отказов|інтенсивність|інтенсивність відмов",
    unit="rate",
    positive=True,
)
FAILURES = Column(
    "failures",
    "whole",
    "Failures seen in service, with exposure, in place of mtbf.",
    "failed|отказы|число отказов|количество отказов|відмови|кількість відмов",
)
EXPOSURE = Column(
    "exposure",
    "number",
    "The total time in service of all the items watched.",
    "экспозиция|суммарная наработка|сумарне напрацювання",
    before_unit="drive|device|unit|operating",
    unit="time",
    positive=True,
)
MTTR = Column(
    "mttr",
    "number",
    "The mean time to repair.",
    "время восстановления|среднее время восстановления|час відновлення|середній час відновлення",
    unit="time",
)
COST = Column(
    "cost",
    "number",
    "The price of one more. If any row has a cost, only such rows get spares.",
    "price|стоимость|цена|вартість|ціна",
    unit="any",
    positive=True,
    fixed=True,
)
SOURCE = Column("source", "text", "Where the figure comes from.", "источник|джерело")


def rows_to_paste(records: Sequence[Mapping[str, str]]) -> ResultTable:
    """Rows for blocks or stations. Their blank figures clear those of the rows that they update."""
    headers = ["block", "mtbf", "rate", "failures", "exposure", "source"]
    headers += ["mttr"] * any("mttr" in record for record in records)
    rows = [[record.get(header, "") for header in headers] for record in records]
    remark = (
        "Copy as CSV, click a row of blocks or stations in the other app, and paste. Rows of the "
        "same name are updated, and the others are added below the one you clicked."
    )
    return ResultTable("Rows for the other apps", headers, rows, remark)


class Rates:
    """The rows of one table that need a rate: their own, one from counts, or the panel's."""

    def __init__(
        self, data: Data, table: str, needed: Array, names: Callable[[int], Iterable[str]]
    ) -> None:
        """``names`` gives what a row may be called in estimates, best first."""
        self._data, self._table, rows = data, table, data[table]
        mtbf, rate, failures, exposure = (
            rows.given(name) for name in ("mtbf", "rate", "failures", "exposure")
        )
        counted = failures | exposure
        rows.fault(mtbf & rate, "rate", "stands beside mtbf. Keep one of mtbf and rate.")
        rows.fault(
            counted & (mtbf | rate), "failures", "stands beside mtbf or rate. Keep one figure."
        )
        rows.fault(
            exposure & ~failures, "failures", "is blank. Enter the failures in this exposure, or 0."
        )
        rows.fault(
            failures & ~exposure,
            "exposure",
            "is blank. Enter the time in which the failures were seen.",
        )
        self._opinions = opinions(data)
        self._rated_as: dict[int, str] = {}
        self._panel = np.zeros((len(rows), 1))
        for row in np.flatnonzero(needed & ~(mtbf | rate | counted)).tolist():
            self._ask_panel(row, list(names(row)))
        self._counted: list[int] = np.flatnonzero(counted).tolist()
        if none := [quote(rows.label(row)) for row in self._counted if rows["failures"][row] == 0]:
            data.warnings.append(
                f"No failures were seen for {listing(none, 5)}, so the one-sided "
                f"{level(data.settings['alpha'])} upper bound stands in for the rate."
            )

    def __call__(self, cases: Cases) -> Array:
        """The rate of every row in every case; 0 for a row that has none."""
        rate = cases.column(self._table, "rate")
        rate = np.where(np.isnan(rate), 1 / cases.column(self._table, "mtbf"), rate)
        if self._counted:
            failures, exposure = (cases.column(self._table, c) for c in ("failures", "exposure"))
            counted = field_rate(failures, exposure, cases.setting("alpha"))
            rate = np.where(np.isnan(rate), counted, rate)
        return np.where(np.isnan(rate), self._panel, rate)

    def source(self, row: int) -> str:
        """Where a row's rate came from."""
        rows = self._data[self._table]
        if row in self._rated_as:
            name = self._rated_as[row]
            found = f"panel of {self._opinions[name].answers} on {quote(name)}"
        elif rows.given("failures")[row]:
            exposure = f"{show(float(rows['exposure'][row]))} {self._data.unit('time')}"
            found = f"{show(int(rows['failures'][row]))} failures in {exposure}"
            found = found if rows["failures"][row] else f"upper bound: {found}"
        else:
            given = (name for name in ("mtbf", "rate", "probability") if rows.given(name)[row])
            found = f"{next(given)} given"
        return "; ".join(filter(None, [found, rows["source"][row]]))

    def evidence(self) -> list[Evidence]:
        """A gamma law for each row of counts, and one draw for all the rows of one opinion."""
        table, rows, found = self._table, self._data[self._table], []
        for row in self._counted:
            prior = priors.failures_in_service(rows["failures"][row], rows["exposure"][row])
            label = f"{table}: {rows.unique_labels[row]}, failures and exposure"
            inputs = [Input(table, row, "failures")], [Input(table, row, "exposure")]
            found.append(Evidence(label, prior, *inputs))
        for name in dict.fromkeys(self._rated_as.values()):
            if (view := self._opinions[name]).standard_error:
                prior = priors.panel_mean(
                    view.rate, view.standard_error, view.effective_answers - 1
                )
                rated = [Input(table, r, "rate") for r, n in self._rated_as.items() if n == name]
                found.append(Evidence(f"estimates: {name}", prior, rated))
        return found

    def _ask_panel(self, row: int, names: list[str]) -> None:
        rows = self._data[self._table]
        if known := [name for name in names if name in self._opinions]:
            self._rated_as[row] = known[0]
            self._panel[row] = self._opinions[known[0]].rate
        elif not self._data["estimates"].faults:
            near = nearest(names[-1], self._opinions) if len(rows.faults) < 20 else None
            other = "probability, " * ("probability" in rows.spec.by_name)
            rows.fault(
                row,
                "mtbf",
                f"is blank, and the row has no other figure. Give mtbf, rate, {other}or failures "
                "and exposure, or have the panel rate this name in estimates."
                + (f" Did you mean {quote(near)} there?" if near else ""),
            )
