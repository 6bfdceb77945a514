"""Real reads, and simulated ones from around the locus: is anything wrong and unwarned?"""
