"""Given to `python -c`. Loads the protocol and one adapter from the environment, so that no file is needed."""

import os
import sys

# A file called like a solver's package in the current folder must not stand in for it.
sys.path[:] = [folder for folder in sys.path if folder]


def load(name: str, variable: str) -> dict:  # type: ignore[type-arg]
    module = sys.modules[name] = type(sys)(name)
    exec(compile(os.environ.pop(variable), name, "exec"), vars(module))  # noqa: S102 - lotlab's own source
    return vars(module)


load("protocol", "LOTLAB_PROTOCOL")["main"](lambda: load("adapter", "LOTLAB_ADAPTER")["Adapter"]())
