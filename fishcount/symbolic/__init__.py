"""Formulas as things to print: one expression type, its notations, and the table of sums."""
