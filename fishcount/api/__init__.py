"""The functions of `fishcount.__all__`. Keywords are named like the options, and `start` is --from.

Any integer type will do for a number. A request that cannot be answered raises `FishcountError`, a
`ValueError`, whose message names those keywords.
"""
