"""AGE and the breakpoints stage: `python -m benchmarks.age [TABLE...]`."""
