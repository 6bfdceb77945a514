"""How are these genomes or optical maps related? A map for each leaf, and their tree."""
