"""Real numbers as large as the counts."""

import gmpy2


def working_precision(bits: int) -> gmpy2.context:
    """A context with so many bits of precision, whatever the caller's own context is.

    Its numbers reach 2^(2^30), which is about the factorial of 44 million and far past any count that we can
    compute. A larger `emax` would not help, since gmpy2 2.3 does not hand it on to MPFR.

    >>> with working_precision(53):
    ...     int(gmpy2.log2(gmpy2.mpfr(2) ** 10**9))
    1000000000
    """
    return gmpy2.context(precision=bits)
