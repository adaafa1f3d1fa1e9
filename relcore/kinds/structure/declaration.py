"""The tables and settings of a block-diagram study."""

from dataclasses import replace

from relcore.kinds.common import parts, pools, repair
from relcore.kinds.common.panel import PANEL
from relcore.tables import limits
from relcore.tables.common import SETTINGS, START, TIME, UNCERTAINTY, target
from relcore.tables.schema import Column, Index, Kind, TableSpec

BLOCKS = TableSpec(
    "blocks",
    "The system's parts, in series unless they are in a group. Click a row or a drawn block.",
    (
        Column(
            "block",
            "name",
            "The block's name. A group's name is unique; parts of one name are different items.",
            "name|part|item|model|component|блок|элемент|наименование|елемент|найменування|назва",
            required=True,
            label="Name",
        ),
        Column(
            "parent",
            "name",
            "The group that holds this block. Rows without one are in series.",
            "родитель|входит в|батько|батьківський блок|входить до",
            refers="blocks",
            label="In group",
            folded=True,
        ),
        Column(
            "count",
            "whole",
            "Independent copies of this row. By themselves they are no spares.",
            "copies|quantity|qty|количество|количество элементов|кол-во|кол.|к-во|кількість|к-сть",
            low=1,
            high=limits.COPIES,
            default=1,
            fixed=True,
            label="How many",
        ),
        Column(
            "need",
            "whole",
            "How many of a part's copies, or of a group's children, must work. Blank is all.",
            "k|требуется|нужно|потрібно",
            low=1,
            high=limits.COPIES,
            choices={
                "all": "series|все|всё|последовательно|усі|всі|послідовно",
                "any": "parallel|любой|параллельно|будь-який|паралельно",
            },
            words={"all": 0, "any": 1},
            default=0,
            fixed=True,
            label="How many needed",
        ),
        parts.MTBF,
        parts.MTTR,
        *parts.OTHER_FIGURES,
        Column(
            "probability",
            "probability",
            "A chance of working that does not depend on time, in place of the MTBF.",
            "reliability|вероятность|ймовірність|імовірність",
            folded=True,
        ),
        Column(
            "shape",
            "number",
            "A Weibull shape; the part keeps its mean life. Blank is the exponential law.",
            "β|weibull shape|форма|параметр формы|параметр форми",
            low=0.1,
            high=50,
            label="Weibull shape",
            folded=True,
        ),
        Column(
            "shared",
            "name",
            "Rows with one tag are one physical part or group. Describe it only once.",
            "tag|общий|общий элемент|спільний|спільний елемент",
            label="Shared tag",
            folded=True,
        ),
        *pools.COLUMNS,
        parts.COST,
        parts.SOURCE,
    ),
    "блоки|элементы|елементи",
    key=("block", "parent"),
    unique=False,
    required=True,
    signs=(
        "block parent",
        "block mtbf",
        "block rate",
        "block probability",
        "block failures exposure",
    ),
    alone=True,
)

TESTS = TableSpec(
    "tests",
    "Errors found in each interval of testing the software. The number of tests run is a setting.",
    (
        replace(START, required=True),
        Column(
            "to",
            "number",
            "The interval's end.",
            "до|конец|кінець",
            unit="time",
            required=True,
            fixed=True,
        ),
        Column("errors", "whole", "Tests that ended in an error.", "ошибки|помилки", required=True),
    ),
    "тесты|испытания|тести|випробування",
    signs=("from to errors",),
    label="Software tests",
)

KIND = Kind(
    "structure",
    "Block diagram",
    (
        TIME,
        Column(
            "tests",
            "whole",
            "The number of software tests run.",
            "N|число тестов|кількість тестів",
            positive=True,
            symbol="N",
            label="Software tests run",
        ),
        target("min_reliability", "the system's P(t), without repair"),
        target("min_availability", "the hardware's availability"),
        repair.MAX_DOWNTIME,
        *SETTINGS,
    ),
    (BLOCKS, TESTS, *PANEL, UNCERTAINTY),
    (
        Index("reliability", "P(t)", "System", "min_reliability"),
        Index("hardware_reliability", "P_hw(t)", "Hardware"),
        Index("software_reliability", "P_sw(t)", "Software"),
        Index("mttf", "MTTF", "Hardware mean life", unit="time"),
        Index("availability", "K_G", "Availability", "min_availability"),
        *repair.INDICES,
    ),
)
