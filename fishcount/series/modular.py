"""Series modulo m that stay packed in one integer, and are taken modulo m without being unpacked.

Unpacking after each product would cost as much as the product. Here Barrett's method brings every slot
below 2m at once. Nothing is ever inverted, so any m >= 2 will do.
"""

from collections.abc import Iterable

import gmpy2
from gmpy2 import mpz

from fishcount.limits.work import big_product
from fishcount.series import dense
from fishcount.series.dense import ONE, Coefficients


class Residues:
    """Arithmetic on at most `length` terms. One factor of a product may have slots of up to 4m."""

    def __init__(self, modulus: int | mpz, length: int) -> None:
        self.modulus = mpz(modulus)
        self.slot = (8 * self.modulus**2 * (length + 1)).bit_length()
        self._reciprocal = (ONE << self.slot) // self.modulus
        self._even_slots = gmpy2.pack([(ONE << self.slot) - 1] * (length // 2 + 1), 2 * self.slot)

    def pack(self, coefficients: Iterable[mpz]) -> mpz:
        return dense.pack([c % self.modulus for c in coefficients], self.slot)

    def unpack(self, packed: mpz, length: int) -> Coefficients:
        return dense.reduce(dense.unpack(packed, self.slot, length), self.modulus)

    def truncated(self, packed: mpz, length: int) -> mpz:
        return gmpy2.f_mod_2exp(packed, self.slot * length)

    def reduced(self, packed: mpz) -> mpz:
        """The same residues, with every slot below 2m."""
        # A slot times the reciprocal needs two slots, so the even and the odd ones go apart.
        slot, mask = self.slot, self._even_slots
        even = ((packed & mask) * self._reciprocal >> slot) & mask
        odd = ((packed >> slot & mask) * self._reciprocal >> slot) & mask
        return packed - (even + (odd << slot)) * self.modulus

    def difference(self, a: mpz, b: mpz) -> mpz:
        """a - b. A slot cannot be negative, so this adds m - 1 times b."""
        return self.reduced(a + b * (self.modulus - 1))

    def multiply(self, a: mpz, b: mpz, length: int) -> mpz:
        return self.reduced(
            self.truncated(big_product(self.truncated(a, length), self.truncated(b, length)), length)
        )

    def power(self, base: mpz, exponent: int, length: int) -> mpz:
        result = ONE
        for bit in format(exponent, "b"):
            result = self.multiply(result, result, length)
            if bit == "1":
                result = self.multiply(result, base, length)
        return result
