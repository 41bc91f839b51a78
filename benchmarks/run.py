"""The benchmark. `python benchmarks/run.py [GROUP ...]` runs the named groups, by default all of them."""

import importlib
import platform
import sys

from harness import unit

GROUPS = ("coefficients", "large_primes", "survey", "peak", "methods", "automata", "equations")
"""Each is a module here with a function `main`."""

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(GROUPS):
        sys.exit(f"there is no group {', '.join(unknown)}; the groups are {', '.join(GROUPS)}")
    print(f"Python {platform.python_version()} on {platform.machine()}; U = {unit():.3g} s")
    for group in sys.argv[1:] or GROUPS:
        print(f"\n## {group}\n", flush=True)
        importlib.import_module(group).main()
