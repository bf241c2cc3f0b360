"""CPLEX, through the package cplex."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import Any

import cplex
from cplex.exceptions import CplexError, CplexSolverError, error_codes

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

# By CPLEX's numbers. 5 and 115 are optima that miss a tolerance once unscaled, which lotlab tests itself.
STATUSES = {
    **dict.fromkeys([1, 5, 101, 102, 115], "optimal"),
    **dict.fromkeys([3, 103], "infeasible"),
    **dict.fromkeys([2, 4, 118, 119], "unbounded"),
}
INFEASIBLE_OR_UNBOUNDED = 4
# Numerical trouble, or no memory.
FAILURES = [6, 109, 110, 116, 117]


def parameters(group: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each parameter under its dotted name, such as `preprocessing.presolve`."""
    for name, member in vars(group).items():
        if name.startswith("_"):
            continue
        if hasattr(member, "default"):
            yield prefix + name, member
        elif hasattr(member, "get_changed"):
            yield from parameters(member, f"{prefix}{name}.")


def finite(limit: float) -> float:
    return float(max(-cplex.infinity, min(cplex.infinity, limit)))


class Programme:
    def __init__(self, model: Model, setup: Setup, *, lean: bool = False) -> None:
        self.own: Any = cplex.Cplex()
        self.configure(setup, lean)
        self.own.objective.set_offset(model.offset)
        # Any types at all make it an integer model.
        kinds = "".join("I" if integer else "C" for integer in model.integer) if any(model.integer) else ""
        self.own.variables.add(model.costs, [*map(finite, model.lower)], [*map(finite, model.upper)], kinds)
        self.add_rows(model.rows)

    def configure(self, setup: Setup, lean: bool) -> None:
        for channel in ("log", "results", "warning", "error"):
            getattr(self.own, f"set_{channel}_stream")(sys.stdout if setup.log else None)
        settings = self.own.parameters
        simplex, mip = settings.simplex.tolerances, settings.mip.tolerances
        settings.threads.set(1)
        simplex.feasibility.set(1e-7)
        simplex.optimality.set(1e-7)
        mip.integrality.set(1e-6)
        mip.absmipgap.set(ABSOLUTE_GAP)
        if lean:
            settings.mip.strategy.rinsheur.set(-1)
        known = dict(parameters(settings)) if setup.options else {}
        for name, text in setup.options:
            if name.lower() not in known:
                raise unknown_option(name, list(known))
            parameter = known[name.lower()]
            try:
                parameter.set(typed(name, text, parameter.type()))
            except CplexError:
                raise Refusal(
                    "option", f"give a value from {parameter.min()} to {parameter.max()}", option=name
                ) from None
        if setup.bare:
            settings.preprocessing.presolve.set(0)
            settings.mip.limits.cutpasses.set(-1)
        if setup.strict_integers:
            mip.integrality.set(1e-9)
        if setup.strict_rows:
            simplex.feasibility.set(1e-9)
            simplex.optimality.set(1e-9)

    def add_rows(self, rows: list[Row]) -> None:
        senses, sides, ranges = "", [], []
        for lower, upper, _, _ in rows:
            sense = "E" if lower == upper else "L" if lower <= -INFINITY else "G" if upper >= INFINITY else "R"
            senses += sense
            sides.append(finite(upper if sense == "L" else lower))
            ranges.append(upper - lower if sense == "R" else 0.0)
        if rows:
            self.own.linear_constraints.add([row[2:] for row in rows], senses, sides, ranges)

    def set_bounds(self, column: int, lower: float, upper: float) -> None:
        self.own.variables.set_lower_bounds(column, finite(lower))
        self.own.variables.set_upper_bounds(column, finite(upper))

    def prefer_interior_point(self) -> None:
        self.own.parameters.lpmethod.set(self.own.parameters.lpmethod.values.barrier)

    def optimise(self, seconds: float) -> str:
        self.own.parameters.timelimit.set(seconds)
        try:
            self.own.solve()
        except CplexSolverError as error:
            if error.args[2] == error_codes.CPXERR_RESTRICTED_VERSION:
                raise Refusal("size", error.args[0]) from None
            raise
        if self.own.solution.get_status() in FAILURES:
            raise RuntimeError(self.own.solution.get_status_string())
        return STATUSES.get(self.own.solution.get_status(), "stopped")

    def solve(self, seconds: float) -> Json:
        began, solution = self.own.get_time(), self.own.solution
        status = self.optimise(seconds)
        if solution.get_status() == INFEASIBLE_OR_UNBOUNDED:
            self.own.parameters.preprocessing.presolve.set(0)
            status = self.optimise(max(0.0, seconds - (self.own.get_time() - began)))
        if status != "optimal":
            return {"status": status}
        duals = solution.get_dual_values() if self.own.linear_constraints.get_num() else []
        iterations = solution.progress.get_num_iterations()
        return {"status": status, "values": solution.get_values(), "duals": duals, "iterations": iterations}


class Progress:
    """A generic callback, which unlike the older kinds leaves CPLEX's search as it is."""

    def __init__(self, watch: Watch) -> None:
        self.watch, self.best = watch, INFINITY

    def invoke(self, context: Any) -> None:
        if context.get_int_info(context.info.feasible) and context.get_incumbent_objective() < self.best:
            self.best = context.get_incumbent_objective()
            self.watch.solution(context.get_incumbent())
        self.watch.progress(lambda: context.get_double_info(context.info.best_bound))
        if self.watch.should_stop:
            context.abort()


class Adapter:
    def version(self) -> str:
        try:
            return str(cplex.Cplex().get_version())
        except CplexError as error:
            raise Refusal("licence", error) from None

    def check(self, setup: Setup) -> None:
        self.load(Model(0.0, [], [], [], [], []), setup)

    def load(self, model: Model, setup: Setup) -> Programme:
        return Programme(model, setup)

    def search(self, model: Model, limits: Limits, setup: Setup, watch: Watch) -> Json:
        programme = Programme(model, setup, lean=limits.lean)
        with programme.own as own:
            own.parameters.mip.tolerances.mipgap.set(limits.gap)
            if limits.nodes is not None:
                own.parameters.mip.limits.nodes.set(limits.nodes)
            if limits.start is not None:
                own.MIP_starts.add([list(range(len(limits.start))), limits.start], own.MIP_starts.effort_level.auto)
            own.set_callback(Progress(watch), cplex.callbacks.Context.id.global_progress)
            status, solution = programme.optimise(watch.seconds_left()), own.solution
            values = solution.get_values() if solution.get_solution_type() != solution.type.none else None
            bound = proven(solution.MIP.get_best_objective()) if status in ("optimal", "stopped") else None
            return {
                "status": status,
                "values": values,
                "bound": bound,
                "nodes": solution.progress.get_num_nodes_processed(),
            }
