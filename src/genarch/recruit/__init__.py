"""From a whole genome's reads to the clean reads of each locus."""
