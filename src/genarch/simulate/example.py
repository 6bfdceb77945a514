"""The released name of the command `python -m genarch.workflow.example`."""

import runpy

if __name__ == "__main__":
    runpy.run_module("genarch.workflow.example", run_name="__main__")
