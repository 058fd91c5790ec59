"""Exactly uniform samples: a matrix is built a column at a time, and each choice has an integer weight."""
