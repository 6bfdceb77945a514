"""Every place of every read pair on a haplotype panel, from either of two mappers."""
