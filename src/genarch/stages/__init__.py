"""One file-to-file function a rule: read with `formats`, run a method, write the result."""
