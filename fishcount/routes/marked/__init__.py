"""Two routes that fill the cells first, so that a statistic may be marked by any series.

They give the moments that `stats` needs without the distribution, and they witness the other routes.
"""
