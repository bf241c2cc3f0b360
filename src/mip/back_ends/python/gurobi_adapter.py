"""Gurobi, through gurobipy."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import Any

import gurobipy
from gurobipy import GRB

from protocol import (
    ABSOLUTE_GAP,
    INFINITY,
    Json,
    Limits,
    Model,
    Refusal,
    Row,
    Setup,
    Watch,
    proven,
    typed,
    unknown_option,
)

STATUSES = {
    GRB.OPTIMAL: "optimal",
    GRB.INFEASIBLE: "infeasible",
    GRB.UNBOUNDED: "unbounded",
    GRB.INF_OR_UNBD: "unbounded",
}
PARAMETERS = {name.lower(): name for name in dir(GRB.Param) if not name.startswith("_")}


@contextlib.contextmanager
def refusing(kind: str, errors: list[int] | None = None, **more: object) -> Iterator[None]:
    try:
        yield
    except gurobipy.GurobiError as error:
        if errors is not None and error.errno not in errors:
            raise
        raise Refusal(kind, error, **more) from None


class Programme:
    def __init__(self, environment: gurobipy.Env, model: Model, setup: Setup, *, lean: bool = False) -> None:
        self.own: Any = gurobipy.Model(env=environment)
        self.configure(setup, lean)
        self.own.ObjCon = model.offset
        kinds = [GRB.INTEGER if integer else GRB.CONTINUOUS for integer in model.integer]
        self.columns = [self.own.addVar(*column) for column in zip(model.lower, model.upper, model.costs, kinds)]
        # Gurobi's own range takes a variable, so a row is a constraint for each side that it has.
        self.rows: list[list[gurobipy.Constr]] = []
        self.add_rows(model.rows)

    def configure(self, setup: Setup, lean: bool) -> None:
        usual = {"OutputFlag": int(setup.log), "Threads": 1, "FeasibilityTol": 1e-7, "OptimalityTol": 1e-7}
        usual |= {"IntFeasTol": 1e-6, "MIPGapAbs": ABSOLUTE_GAP} | ({"RINS": 0} if lean else {})
        for name, value in usual.items():
            self.own.setParam(name, value)
        for name, text in setup.options:
            if name.lower() not in PARAMETERS:
                raise unknown_option(name, list(PARAMETERS.values()))
            with refusing("option", option=name):
                self.own.setParam(name, typed(name, text, self.own.getParamInfo(name)[1]))
        if setup.bare:
            self.own.Params.Presolve = self.own.Params.Cuts = 0
        if setup.strict_integers:
            self.own.Params.IntFeasTol = 1e-9
        if setup.strict_rows:
            self.own.Params.FeasibilityTol = self.own.Params.OptimalityTol = 1e-9

    def add_rows(self, rows: list[Row]) -> None:
        for lower, upper, columns, coefficients in rows:
            total = gurobipy.LinExpr(coefficients, [self.columns[column] for column in columns])
            sides = [("=", lower)] if lower == upper else [(">", lower), ("<", upper)]
            self.rows.append([self.own.addLConstr(total, sense, side) for sense, side in sides if abs(side) < INFINITY])

    def set_bounds(self, column: int, lower: float, upper: float) -> None:
        self.columns[column].LB, self.columns[column].UB = lower, upper

    def prefer_interior_point(self) -> None:
        self.own.Params.Method = GRB.METHOD_BARRIER

    def optimise(self, seconds: float, callback: object = None) -> str:
        self.own.Params.TimeLimit = seconds
        with refusing("size", [GRB.Error.SIZE_LIMIT_EXCEEDED]):
            self.own.optimize(callback)
        if self.own.Status in (GRB.NUMERIC, GRB.MEM_LIMIT):
            raise RuntimeError(f"it ended with status {self.own.Status}")
        return STATUSES.get(self.own.Status, "stopped")

    def solve(self, seconds: float) -> Json:
        status = self.optimise(seconds)
        if self.own.Status == GRB.INF_OR_UNBD:
            self.own.Params.DualReductions = 0
            status = self.optimise(max(0.0, seconds - self.own.Runtime))
        if status != "optimal":
            return {"status": status}
        prices = iter(self.own.getAttr("Pi", [constraint for row in self.rows for constraint in row]))
        duals = [sum(next(prices) for _ in row) for row in self.rows]
        values = self.own.getAttr("X", self.columns)
        return {"status": status, "values": values, "duals": duals, "iterations": int(self.own.IterCount)}


class Adapter:
    def __init__(self) -> None:
        with refusing("licence"):
            self.environment = gurobipy.Env(params={"OutputFlag": 0})

    def version(self) -> str:
        return ".".join(map(str, gurobipy.gurobi.version()))

    def check(self, setup: Setup) -> None:
        self.load(Model(0.0, [], [], [], [], []), setup)

    def load(self, model: Model, setup: Setup) -> Programme:
        return Programme(self.environment, model, setup)

    def search(self, model: Model, limits: Limits, setup: Setup, watch: Watch) -> Json:
        programme = Programme(self.environment, model, setup, lean=limits.lean)
        own, columns = programme.own, programme.columns
        own.Params.MIPGap = limits.gap
        if limits.nodes is not None:
            own.Params.NodeLimit = limits.nodes
        if limits.start is not None:
            own.update()
            own.setAttr("Start", columns, limits.start)

        def on_event(_: object, where: int) -> None:
            if where == GRB.Callback.MIPSOL:
                watch.solution(own.cbGetSolution(columns))
            elif where == GRB.Callback.MIP:
                watch.progress(lambda: own.cbGet(GRB.Callback.MIP_OBJBND))
            if watch.should_stop:
                own.terminate()

        with own:
            status = programme.optimise(watch.seconds_left(), on_event)
            values = own.getAttr("X", columns) if own.SolCount else None
            bound = proven(getattr(own, "ObjBound", INFINITY))
            return {"status": status, "values": values, "bound": bound, "nodes": int(own.NodeCount)}
