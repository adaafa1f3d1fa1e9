"""Draws each life-cycle example's synthetic log from its own model: python data/draw_logs.py.

Run it after synthesise.py. Failures come at the constant rate that the last stage predicts.
"""

import random
from pathlib import Path

import relcore

HERE = Path(__file__).parent
OBSERVED = {"shop": 400, "trading-company": 160}
"""Hours."""


def draw(example: str, observed: int) -> None:
    result = relcore.assess(relcore.example(example)).to_dict()
    rate, seed = result["stages"][result["stage"]]["failure_rate"], random.Random(2026)
    lines, time = ["time"], 0.0
    while (time := time + seed.expovariate(rate)) < observed:
        lines.append(f"{time:.2f}")
    (HERE / example / "events.csv").write_text("\n".join([*lines, ""]), encoding="utf-8")
    settings = HERE / example / "settings.csv"
    if "observed" not in (text := settings.read_text(encoding="utf-8")):
        settings.write_text(f"{text}observed,{observed}\n", encoding="utf-8")


if __name__ == "__main__":
    for name, hours in OBSERVED.items():
        draw(name, hours)
