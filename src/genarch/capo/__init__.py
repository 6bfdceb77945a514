"""CAPO: phylogenies from ordered restriction maps, measured or digested in silico."""
