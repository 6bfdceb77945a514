"""The tables under Reconstruction in docs/benchmarks.md."""
