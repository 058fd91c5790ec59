\\ The baseline for interval orders by size and height: the recurrence over blocks of docs/mathematics.md,
\\ with y for the height, and with every series cut as soon as its terms can no longer matter.
\\ It prints size, height and count on each line. Run as:
\\   echo 'by_height(100)' | gp -q -s 2G blocks.gp

by_height(N) =
{
  my(nonzero = vector(N, d, (1 - x + O(x^(N + 1)))^-d - 1), F = vector(N), orders = 1);
  F[1] = y * nonzero[1];
  for(a = 1, N - 1,
    my(p = (1 - x)^a, w = 1 - p, run = (y * F[a] + O(x^N)) * p);
    for(b = a + 1, N,
      F[b] += run * nonzero[b - a];
      if(b < N, run = (run + O(x^(N - 1))) * w)));
  orders += vecsum(F);
  for(n = 0, N,
    my(row = polcoef(orders, n, x));
    for(k = 0, n, if(polcoef(row, k, y), print(n, " ", k, " ", polcoef(row, k, y)))));
}
