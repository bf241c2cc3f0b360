"""What the three adapters share: a JSON line for each message on the socket that is standard input.

lotlab asks and the adapter answers. During a search the adapter sends events too, and serves further requests until
lotlab resumes it. Every model is a minimisation, and 1e30 stands for infinity.
"""

from __future__ import annotations

import contextlib
import io
import json
import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

INFINITY = 1e30
# Solvers write "no bound yet" as 1e20 or more.
NO_BOUND = 1e19
ABSOLUTE_GAP = 1e-7
# A search reports its bound, and asks whether to stop, this often.
PROGRESS_SECONDS = 0.05

Json = dict[str, Any]
# Lower side, upper side, columns and coefficients.
Row = tuple[float, float, list[int], list[float]]


class Refusal(Exception):
    """Of the kind `package`, `licence`, `size` or `option`."""

    def __init__(self, kind: str, detail: object, **more: object) -> None:
        super().__init__(detail)
        self.message = {"kind": kind, "detail": " ".join(str(detail).split()), **more}


@dataclass
class Model:
    offset: float
    costs: list[float]
    lower: list[float]
    upper: list[float]
    integer: list[bool]
    rows: list[Row]


@dataclass
class Setup:
    bare: bool
    strict_integers: bool
    strict_rows: bool
    options: list[tuple[str, str]]
    log: bool


@dataclass
class Limits:
    seconds: float
    gap: float
    nodes: int | None
    start: list[float] | None
    lean: bool


class LinearProgramme(Protocol):
    def add_rows(self, rows: list[Row]) -> None: ...
    def set_bounds(self, column: int, lower: float, upper: float) -> None: ...
    def prefer_interior_point(self) -> None: ...
    def solve(self, seconds: float) -> Json:
        """`status`, and for an optimum `values`, `duals` and `iterations`."""


class Solver(Protocol):
    def version(self) -> str: ...
    def check(self, setup: Setup) -> None:
        """Refuses an option that the solver does not take."""

    def load(self, model: Model, setup: Setup) -> LinearProgramme: ...
    def search(self, model: Model, limits: Limits, setup: Setup, watch: Watch) -> Json:
        """`status`, `values`, `bound` and `nodes`."""


def typed(name: str, text: str, kind: type) -> Any:
    """An option's value, in the type that the solver wants."""
    switches = {"on": 1, "true": 1, "off": 0, "false": 0}
    try:
        if kind is bool:
            return {0: False, 1: True}[int(switches.get(text.lower(), text))]
        return kind(switches.get(text.lower(), text) if kind is int else text)
    except (ValueError, KeyError):
        wanted = {bool: "true or false", int: "a whole number"}.get(kind, "a number")
        raise Refusal("option", f"give {wanted}", option=name) from None


def unknown_option(name: str, known: list[str]) -> Refusal:
    return Refusal("option", "", option=name, known=known)


def proven(bound: float) -> float | None:
    return bound if abs(bound) < NO_BOUND else None


class Watch:
    """Passes one search's progress on. Solvers may call it from several threads."""

    def __init__(self, server: Server, seconds: float) -> None:
        self.server, self.turn = server, threading.Lock()
        self.deadline, self.next_report = time.monotonic() + seconds, 0.0
        self.should_stop = False

    def seconds_left(self) -> float:
        """Building the model counts against the limit."""
        return max(0.0, self.deadline - time.monotonic())

    def solution(self, values: list[float]) -> None:
        self.tell({"solution": values})

    def progress(self, bound: Callable[[], float]) -> None:
        if time.monotonic() >= self.next_report:
            self.tell({"bound": proven(bound())})
            self.next_report = time.monotonic() + PROGRESS_SECONDS

    def tell(self, event: Json) -> None:
        with self.turn:
            self.server.send(event)
            self.should_stop |= self.server.serve()


class Server:
    def __init__(self) -> None:
        self.channel = socket.socket(fileno=os.dup(0)).makefile("rwb")
        self.programmes: dict[int, LinearProgramme] = {}
        self.solver: Solver

    def send(self, message: Json) -> None:
        try:
            self.channel.write(json.dumps(message, allow_nan=False).encode() + b"\n")
            self.channel.flush()
        except OSError:
            os._exit(0)

    def answer(self, work: Callable[..., object], *arguments: object) -> None:
        try:
            self.send({"done": work(*arguments)})
        except Refusal as refusal:
            self.send({"error": refusal.message})
        except Exception as error:  # noqa: BLE001 - lotlab reports it as the run's failure
            self.send({"error": Refusal("failure", f"{type(error).__name__}: {error}").message})

    def serve(self) -> bool:
        """Until lotlab resumes a search. Returns whether that is to stop."""
        while line := self.channel.readline():
            request = json.loads(line)
            if "stop" in request:
                return bool(request["stop"])
            self.answer(getattr(self, request.pop("do")), request)
        os._exit(0)

    def open(self, make: Callable[[], Solver]) -> str:
        try:
            self.solver = make()
        except ImportError as error:
            raise Refusal("package", error) from None
        return self.solver.version()

    def check(self, request: Json) -> None:
        self.solver.check(Setup(**request["setup"]))

    def search(self, request: Json) -> Json:
        limits = Limits(**request["limits"])
        watch = Watch(self, limits.seconds)
        return self.solver.search(Model(**request["model"]), limits, Setup(**request["setup"]), watch)

    def solve_lp(self, request: Json) -> Json:
        began, number = time.monotonic(), request["number"]
        for change, *arguments in request["changes"]:
            if change == "load":
                self.programmes[number] = self.solver.load(Model(**arguments[0]), Setup(**arguments[1]))
            else:
                getattr(self.programmes[number], change)(*arguments)
        seconds = request["seconds"] - (time.monotonic() - began)
        return self.programmes[number].solve(seconds) if seconds > 0 else {"status": "stopped"}

    def drop_lp(self, request: Json) -> None:
        self.programmes.pop(request["number"], None)


class Output(io.TextIOBase):
    """A log that nobody reads fast enough loses lines, and never fails the solve."""

    def write(self, text: str) -> int:
        with contextlib.suppress(OSError):
            os.write(1, text.encode(errors="replace"))
        return len(text)


def end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(0)


def main(make: Callable[[], Solver]) -> None:
    # A terminal sends Ctrl-C here too, but lotlab decides when a run ends.
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    threading.Thread(target=end_with, args=[os.getppid()], daemon=True).start()
    sys.stdout = sys.stderr = Output()
    server = Server()
    server.answer(server.open, make)
    server.serve()
