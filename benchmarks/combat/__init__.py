"""`python -m benchmarks.combat [yeast] [schemes] [controls] [scale]`; PROmer must be installed."""
