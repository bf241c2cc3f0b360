#!python
"""Starts the lotlab program, which lies among Python's packages so that it finds its libraries."""

import os
import sys

for folder in sys.path:
    program = os.path.join(folder, "lotlab.scripts", "lotlab")
    if os.path.isfile(program):
        os.execv(program, ["lotlab", *sys.argv[1:]])
sys.exit(f"error: lotlab's program is not among the packages of {sys.executable}; install the wheel again")
