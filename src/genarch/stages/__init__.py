"""One folder a stage: its settings, checks, jobs, steps, report section and example inputs."""
