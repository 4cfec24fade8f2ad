"""How often each claim is made: of noise, of its hardest false cases, and where it is true.

Words on the command line keep only the claims that hold one of them.
"""

import sys
from concurrent.futures import ProcessPoolExecutor

from benchmarks.claims.rates import CLAIMS
from benchmarks.claims.tables import print_hard_cases, print_noise_and_truth


def main() -> None:
    words = sys.argv[1:] or [""]
    if not (names := [name for name in CLAIMS if any(word in name for word in words)]):
        raise SystemExit(f"No claim holds any of {words}. The claims are: {', '.join(CLAIMS)}.")
    with ProcessPoolExecutor() as pool:
        print_noise_and_truth(names, pool.map)
        print_hard_cases(names, pool.map)


if __name__ == "__main__":
    main()
