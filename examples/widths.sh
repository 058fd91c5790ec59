#!/usr/bin/env bash
# Samples through a program of your own. The width of an order is the most intervals over any one point.
set -euo pipefail

fishcount sample general --size 100 --count 200 --seed 1 --as intervals | python3 -c '
import json, statistics, sys

def width(intervals):
    return max(sum(left <= point <= right for left, right in intervals) for point, _ in intervals)

widths = [width(json.loads(line)) for line in sys.stdin]
print(f"{len(widths)} orders of size 100 have mean width {statistics.mean(widths):.1f}")
'
