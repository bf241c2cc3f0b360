"""The Silver-Meal heuristic: a lot covers further periods for as long as its cost per period falls."""

import json
import sys
from pathlib import Path

instance = json.loads(Path(sys.argv[1]).read_text())
demand, setup_cost, holding_cost = instance["demand"], instance["setup_cost"], instance["holding_cost"]


def cost_per_period(first: int, end: int) -> float:
    held = sum((period - first) * demand[period] for period in range(first, end))
    return float(setup_cost + holding_cost * held) / (end - first)


lots = []
first = 0
while first < len(demand):
    end = first + 1
    if demand[first] > 0:
        while end < len(demand) and cost_per_period(first, end + 1) <= cost_per_period(first, end):
            end += 1
        lots.append({"period": first + 1, "quantity": sum(demand[first:end])})
    first = end

Path(sys.argv[2]).write_text(json.dumps({"lots": lots}))
