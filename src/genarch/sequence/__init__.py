"""What every method does to DNA: codes, reads, k-mers, hashing, seeds and chains."""
