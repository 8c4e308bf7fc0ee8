"""Time voicezoo beside hts_engine, Flite and Festival: `python tests/benchmarks/run.py`.

Every output is checked before it is timed. The exit status is 1 if a target is missed.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"


def main():
    import controllers
    import peers
    import scaling
    from bench import Bench

    cases = {
        "hts_engine": peers.hts_engine,
        "flite": peers.flite,
        "cold": peers.cold_start,
        "scaling": scaling.ten_times,
        "cores": scaling.all_cores,
        "controllers": controllers.costs,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(cases)}; all by default")
    parser.add_argument("--rounds", type=int, default=3, help="the best of this many runs counts")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(cases):
        parser.error(f"unknown benchmark {unknown.pop()!r}")
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), max(arguments.rounds, 1))
        for name in arguments.names or cases:
            for result in cases[name](bench):
                print(result, flush=True)
                missed |= not result.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
