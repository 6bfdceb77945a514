"""Each locus's known haplotypes, from the user's file or from NCBI, for the other stages."""
