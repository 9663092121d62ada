"""Small trials written as columns, for tests of methods that compare arms directly."""

from tests.support.running import check, run


def plan_text(variables, method, outcome="variable: y", arms="[C, T]", more=""):
    return (
        "trialsap: 1\n"
        "trial: {name: Test, seed: 1}\n"
        "data:\n"
        "  arm: arm\n"
        "  control: C\n"
        f"  variables: {{arm: {{type: category, levels: {arms}}}, {variables}}}\n"
        f"methods: {{m: {{{method}}}}}\n"
        f"outcomes: {{o: {{{outcome}, methods: [m]}}}}\n{more}\n"
    )


def csv_text(**columns):
    rows = zip(*columns.values(), strict=True)
    return "\n".join([",".join(columns), *(",".join("" if x is None else str(x) for x in row) for row in rows)]) + "\n"


def from_counts(**arms):
    """Columns from each arm's count of the outcomes 0, 1, ..."""
    pairs = [(arm, y) for arm, counts in arms.items() for y, count in enumerate(counts) for _ in range(count)]
    return {"arm": [arm for arm, _ in pairs], "y": [y for _, y in pairs]}


def analysed(variables, method, columns, **plan):
    """A function that finds a row of the method by its statistic and other keys."""
    results = run(plan_text(variables, method, **plan), csv_text(**columns))
    return lambda statistic, **keys: results.get(outcome="o", method="m", statistic=statistic, **keys)


def faults(variables, method, **plan):
    return "\n".join(check(plan_text(variables, method, **plan)))


SIXTEEN = {
    "arm": "C" * 8 + "T" * 8,
    "g": "AB" * 8,
    "got": [0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 1, 1, 0, 1, 1],
    "dose": [0, 0, 0, 2, 0, 1, 0, 0, 3, 4, 0, 2, 5, 1, 3, 4],
    "age": [31, 45, 52, 38, 60, 47, 55, 42, 36, 58, 49, 41, 63, 50, 33, 44],
    "y": [5, 7, 8, 9, 9, 6, 8, 5, 9, 13, 7, 10, 15, 8, 8, 11],
    "cost": [120, 340, 410, 150, 800, 260, 390, 200, 500, 950, 610, 420, 1400, 700, 380, 560],
    "u": [0.9, 0.7, 0.8, 0.85, 0.5, 0.75, 0.6, 0.8, 0.7, 0.65, 0.9, 0.6, 0.4, 0.85, 0.95, 0.7],
    "q": [0.88, 0.66, 0.7, 0.9, 0.42, 0.77, 0.61, 0.74, 0.79, 0.68, 0.93, 0.72, 0.45, 0.83, 0.99, 0.8],
}
SIXTEEN_VARIABLES = "g: {type: category, levels: [A, B]}, got: {type: boolean}, " + ", ".join(
    f"{name}: {{type: number}}" for name in ("dose", "age", "y", "cost", "u", "q")
)
