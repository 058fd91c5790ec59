"""Exactly uniform samples: a matrix is built a column at a time, by counting the ways to finish it.

`drawing` is the way in, and picks one of the two `samplers`. Both build a matrix by its `columns`. The
sampler by size reads its counts from a table of the `tails`, or of `checkpoints` among them, and `products`
multiplies the series for those tables.
"""
