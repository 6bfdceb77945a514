"""AGE, alignment with gap excision (Abyzov and Gerstein, Bioinformatics 27:595, 2011).

`aligner` gives optimal alignments of a chosen kind. `resolve` picks the kind and strand for a
contig, and turns the alignment into an event.
"""
