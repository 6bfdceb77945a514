"""The offline report, one module a stage."""
