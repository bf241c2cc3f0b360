"""SCIP, through PySCIPOpt. Linear programmes go to its LP interface, which keeps a basis."""

from __future__ import annotations

import time
from typing import Any

import pyscipopt
from pyscipopt import SCIP_EVENTTYPE, SCIP_LPPARAM, SCIP_PARAMSETTING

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
    "optimal": "optimal",
    "gaplimit": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "inforunbd": "unbounded",
}
WALL_CLOCK = 2


class Programme:
    def __init__(self, model: Model, setup: Setup) -> None:
        self.own: Any = pyscipopt.LP()
        self.own.setIntParam(SCIP_LPPARAM.LPINFO, int(setup.log))
        self.own.setIntParam(SCIP_LPPARAM.TIMING, WALL_CLOCK)
        self.own.setIntParam(SCIP_LPPARAM.PRESOLVING, int(not setup.bare))
        for tolerance in (SCIP_LPPARAM.FEASTOL, SCIP_LPPARAM.DUALFEASTOL):
            self.own.setRealParam(tolerance, 1e-9 if setup.strict_rows else 1e-7)
        for cost, lower, upper in zip(model.costs, model.lower, model.upper):
            self.own.addCol([], cost, self.limit(lower), self.limit(upper))
        self.add_rows(model.rows)

    def limit(self, limit: float) -> float:
        return limit if abs(limit) < INFINITY else float(limit / INFINITY * self.own.infinity())

    def add_rows(self, rows: list[Row]) -> None:
        for lower, upper, columns, coefficients in rows:
            terms = [term for term in zip(columns, coefficients) if term[1] != 0]
            self.own.addRow(terms, self.limit(lower), self.limit(upper))

    def set_bounds(self, column: int, lower: float, upper: float) -> None:
        self.own.chgBound(column, self.limit(lower), self.limit(upper))

    def prefer_interior_point(self) -> None:
        """SoPlex has only the simplex method."""

    def solve(self, seconds: float) -> Json:
        deadline = time.monotonic() + seconds
        # Presolve may end without a ray, and so without saying which of the two verdicts holds.
        for _ in range(2):
            self.own.setRealParam(SCIP_LPPARAM.LPTILIM, max(1e-6, deadline - time.monotonic()))
            self.own.solve()
            if self.own.isOptimal():
                values, duals, iterations = self.own.getPrimal(), self.own.getDual(), self.own.getNIterations()
                return {"status": "optimal", "values": values, "duals": duals, "iterations": iterations}
            if self.own.getDualRay() is not None:
                return {"status": "infeasible"}
            if self.own.getPrimalRay() is not None:
                return {"status": "unbounded"}
            if time.monotonic() >= deadline - 0.05 * seconds:
                return {"status": "stopped"}
            self.own.setIntParam(SCIP_LPPARAM.PRESOLVING, 0)
        raise RuntimeError("its LP solver ended without a verdict")


def configured(setup: Setup, *, lean: bool = False) -> Any:
    own: Any = pyscipopt.Model()
    own.hideOutput(not setup.log)
    own.setParams({"misc/catchctrlc": False, "timing/clocktype": WALL_CLOCK})
    # One tolerance serves rows and integers.
    own.setParams({"numerics/feastol": 1e-7, "limits/absgap": ABSOLUTE_GAP})
    if lean:
        own.setHeuristics(SCIP_PARAMSETTING.FAST)
        own.setParam("presolving/maxrestarts", 0)
    for name, text in setup.options:
        try:
            kind = type(own.getParam(name))
        except KeyError:
            raise unknown_option(name, list(own.getParams())) from None
        try:
            own.setParam(name, typed(name, text, kind))
        except (ValueError, OverflowError, TypeError):
            raise Refusal("option", "give a value within its range", option=name) from None
    if setup.bare:
        own.setPresolve(SCIP_PARAMSETTING.OFF)
        own.setSeparating(SCIP_PARAMSETTING.OFF)
    if setup.strict_integers or setup.strict_rows:
        own.setParam("numerics/feastol", 1e-9)
    return own


def values_of(own: Any, columns: list[Any]) -> list[float]:
    best = own.getBestSol()
    return [own.getSolVal(best, column) for column in columns]


class Adapter:
    def version(self) -> str:
        own: Any = pyscipopt.Model(defaultPlugins=False)
        return f"{own.getMajorVersion()}.{own.getMinorVersion()}.{own.getTechVersion()}"

    def check(self, setup: Setup) -> None:
        configured(setup)

    def load(self, model: Model, setup: Setup) -> Programme:
        return Programme(model, setup)

    def search(self, model: Model, limits: Limits, setup: Setup, watch: Watch) -> Json:
        own = configured(setup, lean=limits.lean)
        own.addObjoffset(model.offset)
        columns = [
            own.addVar(vtype="I" if integer else "C", lb=max(lower, -1e20), ub=min(upper, 1e20), obj=cost)
            for cost, lower, upper, integer in zip(model.costs, model.lower, model.upper, model.integer)
        ]
        for lower, upper, indices, coefficients in model.rows:
            row = own.addCons(pyscipopt.ExprCons(pyscipopt.Expr(), max(lower, -1e20), min(upper, 1e20)))
            for index, coefficient in zip(indices, coefficients):
                own.addConsCoeff(row, columns[index], coefficient)
        if limits.start is not None:
            start = own.createSol()
            for column, value in zip(columns, limits.start):
                own.setSolVal(start, column, value)
            own.addSol(start)

        def on_event(_: object, event: Any) -> None:
            if event.getType() == SCIP_EVENTTYPE.BESTSOLFOUND:
                watch.solution(values_of(own, columns))
            else:
                watch.progress(own.getDualbound)
            if watch.should_stop:
                # Unlike an interrupt, this is allowed at every stage.
                own.setParam("limits/solutions", 0)

        own.attachEventHandlerCallback(
            on_event, [SCIP_EVENTTYPE.BESTSOLFOUND, SCIP_EVENTTYPE.NODESOLVED, SCIP_EVENTTYPE.LPEVENT]
        )
        nodes = -1 if limits.nodes is None else limits.nodes
        own.setParams({"limits/gap": limits.gap, "limits/totalnodes": nodes, "limits/time": watch.seconds_left()})
        own.optimizeNogil()
        status, values = STATUSES.get(own.getStatus(), "stopped"), values_of(own, columns) if own.getNSols() else None
        outcome = {
            "status": status,
            "values": values,
            "bound": proven(own.getDualbound()),
            "nodes": own.getNTotalNodes(),
        }
        # The model and its event handler refer to each other, so nothing else frees it soon.
        own.freeProb()
        return outcome
