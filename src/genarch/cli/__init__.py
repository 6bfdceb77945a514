"""The `genarch` command."""
