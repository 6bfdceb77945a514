"""The search for what resembles a locus: `excerpts`, then `copies`, `roles` and `selection`."""
