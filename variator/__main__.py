"""`python -m variator` is pisa-fjsp."""

import gc

gc.disable()  # importing numba makes many objects and no garbage; `main` turns collection on again

from variator.program import main  # noqa: E402

main()
