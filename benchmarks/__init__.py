"""One command a method, `python -m benchmarks.METHOD`, prints its tables in docs/benchmarks.md."""
