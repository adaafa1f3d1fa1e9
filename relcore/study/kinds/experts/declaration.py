"""The tables of an expert panel."""

from dataclasses import replace

from relcore.study.common import SETTINGS
from relcore.study.schema import Column, Kind, TableSpec

PANEL = (
    TableSpec(
        "experts",
        "Who is on the panel, and how much each opinion weighs.",
        (
            Column("expert", "name", "The expert's name.", "эксперт|експерт", required=True),
            Column(
                "weight",
                "number",
                "The number of systems that the expert has built.",
                "вес|вага|весовой коэффициент",
                unit="share",
                default=1.0,
                fixed=True,
            ),
        ),
        "эксперты|експерти",
        key=("expert",),
        signs=("expert weight",),
    ),
    TableSpec(
        "estimates",
        "Each expert's failure rate for each component.",
        (
            Column(
                "component", "name", "What is rated.", "block|part|компонент|блок", required=True
            ),
        ),
        "оценки|оцінки",
        key=("component",),
        matrix=Column(
            "estimate",
            "number",
            "A failure rate. A blank is no answer, and is left out.",
            unit="rate",
            positive=True,
            refers="experts",
            fixed=True,
        ),
    ),
)
"""Structure and readiness studies may hold these too, as a source of rates."""

KIND = Kind("experts", "Experts", SETTINGS, tuple(replace(t, required=True) for t in PANEL))
