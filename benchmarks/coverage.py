"""How often 95% intervals hold the truth: python -m benchmarks.coverage."""

import numpy as np

import relcore

TRIALS, DRAWS, EXPOSURE = 400, 1000, 1000.0


def system(failures: np.ndarray, exposures: np.ndarray, copies: int) -> relcore.Study:
    """Groups in series, each of which needs one of its copies."""
    rows: list[dict[str, object]] = [{"block": "top"}]
    for at, (seen, watched) in enumerate(zip(failures, exposures, strict=True)):
        unit = {"count": copies, "failures": seen, "exposure": watched}
        rows.append({"block": f"g{at}", "parent": "top", "need": 1})
        rows.append({"block": f"u{at}", "parent": f"g{at}"} | unit)
    return relcore.Study({"time": 1}, {"blocks": rows})


def measure(name: str, expected: np.ndarray, exposures: np.ndarray, copies: int = 1) -> None:
    truth = np.prod(1 - (-np.expm1(-expected / exposures)) ** copies)
    chance, covered, warned, unwarned_misses = np.random.default_rng(0), 0, 0, 0
    for seed in range(TRIALS):
        study = system(chance.poisson(expected), exposures, copies)
        found = relcore.uncertainty(study, DRAWS, seed, ["reliability"])
        low, high = found.indices["reliability"].interval
        warning = any("Redundant" in text for text in found.warnings)
        covered += low <= truth <= high
        warned += warning
        unwarned_misses += not (warning or low <= truth <= high)
    shares = (f"{count / TRIALS:.1%}" for count in (covered, warned, unwarned_misses))
    print("{}: covered {}, warned {}, missed without a warning {}".format(name, *shares))


if __name__ == "__main__":
    for copies, sizes in ((1, (1, 5, 20, 60)), (2, (1, 5, 20))):
        for size in sizes:
            for each in (0.1, 1, 5):
                name = f"{size} × {copies} units, {each} failures expected of each"
                measure(name, np.full(size, each), np.full(size, EXPOSURE), copies)
    measure("1 barely watched part beside 19", np.r_[0.5, [2] * 19], np.r_[50, [1e5] * 19])
