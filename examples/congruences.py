"""Andrews and Sellers found that the Fishburn numbers at 5k + 3 and 5k + 4 are multiples of 5.

This looks for such classes modulo small primes, there and in the r-Fishburn numbers, whose cell is
(1-x)^-r. Residues reach much further than exact terms. What it prints is evidence, and no proof.
"""

import fishcount

for r, size in ((1, 1000), (2, 300), (3, 300)):
    print(f"The {r}-Fishburn numbers" if r > 1 else "The Fishburn numbers")
    for prime in (2, 3, 5, 7, 11, 13):
        if r % prime == 0:
            continue  # Modulo this prime the cell is a series in x^prime, so most terms vanish.
        residues = fishcount.count("general", size=size, cell=f"(1-x)^-{r}", mod=prime)
        for start in range(prime):
            if not any(residues[start::prime]):
                print(f"  {prime} divides every term at {prime}k + {start}, up to size {size}")
