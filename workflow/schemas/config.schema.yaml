# `make reference` writes this from the settings classes.
$schema: https://json-schema.org/draft/2020-12/schema
description: Every section is optional, and only the sections present run.
type: object
additionalProperties: false
properties:
  format:
    enum: [1]
    default: 1
    description: The version of the config format.
  loci:
    type: object
    additionalProperties:
      description: A locus needs either `panel` or `accessions`, not both.
      type: object
      additionalProperties: false
      oneOf:
      - required: [panel]
      - required: [accessions]
      properties:
        panel: {type: string, description: 'FASTA or GenBank file of known haplotypes, one record each.'}
        accessions:
          type: array
          items: {type: string, pattern: '^[A-Za-z0-9_.]+$'}
          minItems: 1
          uniqueItems: true
          description: NCBI nucleotide accessions to download as the panel.
        regions:
          type: array
          items: {type: string}
          default: []
          description: Where the locus's reads lie in an indexed BAM or CRAM, as `chr19:54720000-54870000`.
        reference: {type: string, description: 'FASTA file of a genome, or of any piece of one that holds
            the locus. What resembles the locus elsewhere in it is modelled as a paralog.'}
        decoys:
          type: [string, array]
          items: {type: string}
          default: []
          description: A FASTA file, or a list of them, with more sequence that reads may come from. It
            may hold the locus too.
        haplotypes: {type: string, description: Table with the columns `haplotype` and `structure`.}
        genes: {type: string, description: 'Table with the columns `haplotype`, `gene`, `start` and `end`;
            or BED; or GFF3.'}
        segments: {type: string, description: BED file of your own segments on the haplotypes. An optional
            fourth column is the expected number of read pairs in the segment.}
    default: {}
  ncbi:
    description: Downloads by accession. The environment variable `NCBI_API_KEY` is sent if it is set.
    type: object
    additionalProperties: false
    properties:
      url: {type: string, pattern: '^https?://', default: 'https://eutils.ncbi.nlm.nih.gov/entrez/eutils/efetch.fcgi',
        description: 'The EFetch service, or a mirror of it.'}
      retries: {type: integer, minimum: 0, default: 5, description: 'Further attempts after a failed request,
          each after twice the wait.'}
    default: {}
  seed: {type: integer, minimum: 0, default: 1, description: Seeds every random choice.}
  samples: {type: string, description: 'The sample sheet; see [Genotyping](genotype.md#the-sample-sheet).'}
  genotype:
    description: How samples are genotyped.
    type: object
    additionalProperties: false
    properties:
      mapper:
        enum: [auto, bowtie2, builtin]
        default: auto
        description: '`auto` takes Bowtie2 where it is installed or deployed, and else the built-in mapper.'
      max_read_length: {type: integer, minimum: 50, maximum: 350, default: 250, description: Longer reads
          are cut to this length. A lower value maps a little faster.}
      model:
        enum: [robust, paper]
        default: robust
        description: '`robust` is made for real reads; `paper` is the published score.'
      min_depth: {type: number, minimum: 0, default: 1, description: A sample with less depth than this
          is a `no_call`.}
      runners_up: {type: integer, minimum: 1, default: 4, description: How many genotypes after the best
          get exact scores. The rest may get lower bounds.}
      max_solves: {type: integer, minimum: 1, default: 5000, description: 'The search stops after this
          many flows, and reports what it has not proven.'}
      penalty_by_quality: {type: boolean, default: false, description: Scale each pair's unmatched penalty
          by its mean base quality over Phred 30.}
      paper:
        description: Settings of `model` paper. The defaults give the published score.
        type: object
        additionalProperties: false
        properties:
          coverage_cost:
            enum: [quadratic, linear, polynomial, poisson]
            default: quadratic
            description: The cost of a segment's distance from its expected count.
          exponent: {type: number, minimum: 1, maximum: 4, default: 2, description: 'The power of the
              `polynomial` cost. Below 1, the cost would not be convex.'}
          coverage_weight: {type: number, minimum: 0, maximum: 10000, default: 1, description: Multiplies
              the coverage cost.}
          lone_mate_penalty: {type: integer, minimum: 0, maximum: 5000, default: 90, description: Added
              to the cost of a mate that has no concordant partner.}
        default: {}
      max_insert: {type: integer, minimum: 1, maximum: 20000, description: 'The longest concordant insert.
          By default, six deviations above the sample''s median.'}
      robust:
        description: Settings of `model` robust, which also checks the fit of either model's call.
        type: object
        additionalProperties: false
        properties:
          depth_weight: {type: number, minimum: 0, maximum: 10000, default: 200, description: The cost
              of one nat of coverage likelihood. A mismatch costs about 5.}
          allele_weight: {type: number, minimum: 0, default: 2, description: The cost of one nat of the
              allele term.}
          max_divergence: {type: number, minimum: 0, maximum: 0.2, default: 0.03, description: 'Reads
              further than this from every haplotype, besides errors, are left out.'}
          shared_interval: {type: boolean, default: true, description: Score only the interval that all
              the panel's haplotypes share.}
        default: {}
      segment_length: {type: integer, minimum: 100, default: 1000, description: 'Bases in a segment. For
          `robust` it is an average, and doubles for shallow samples.'}
      unmatched_penalty: {type: number, minimum: 0, maximum: 5000, default: 100, description: The cost
          of leaving a read pair unmatched.}
      max_depth: {type: number, minimum: 1, default: 1000, description: 'Deeper samples are thinned to
          about this depth, and get a warning.'}
      keep_duplicates: {type: boolean, default: false, description: Keep pairs whose mates start alike.
          Records flagged as duplicates are never read.}
    default: {}
  simulation:
    description: The reads made for the sample sheet's `simulate` rows.
    type: object
    additionalProperties: false
    properties:
      coverage: {type: number, exclusiveMinimum: 0, maximum: 100000, default: 30, description: 'Depth
          of all copies together, where the sample sheet gives none.'}
      errors: {type: string, default: illumina, description: '`illumina`, `none`, a SAM, BAM or CRAM file
          to learn the errors from, or the `.json` profile that an earlier run learned.'}
      reference: {type: string, description: 'The reference of the file in `errors`, needed if it is CRAM
          or has no MD tags.'}
      read_length: {type: integer, minimum: 30, maximum: 1000, default: 150, description: Bases in each
          read.}
      paired: {type: boolean, default: true, description: 'Make read pairs, or single reads.'}
      insert_mean: {type: number, minimum: 30, maximum: 15000, default: 450, description: 'Mean fragment
          length, both reads included.'}
      insert_sd: {type: number, minimum: 0, default: 80, description: Standard deviation of the fragment
          length.}
    default: {}
  reconstruct:
    description: Refines each sample's called haplotypes into its own; see [Reconstruction](reconstruct.md).
    type: object
    additionalProperties: false
    properties:
      enabled: {type: boolean, default: false, description: Reconstruct every sample at each of its loci.}
      max_read_passes: {type: integer, minimum: 0, default: 2, description: 'How often a large input may
          be read again for the inside of a novel insertion. Each pass reaches about one insert further
          from both ends. With 0, no input is read again.'}
      penalty: {type: number, minimum: 0, default: 20, description: The gain in score that a change must
          exceed; three times this if it adds or removes 50 bases or more. A read pair that loses one
          mismatch gains about 20.}
      max_rounds: {type: integer, minimum: 1, default: 40, description: The most rounds of changes. A
          sample that needs more is warned `not_converged`.}
    default: {}
  breakpoints:
    type: object
    additionalProperties:
      description: An entry needs a `reference` and `contigs`.
      type: object
      additionalProperties: false
      required: [reference, contigs]
      properties:
        batches:
          anyOf:
          - enum: [auto]
          - {type: integer, minimum: 1, maximum: 200}
          default: auto
          description: Alignment jobs, from 1 to 200, or `auto` for one per 20 MB of the contigs file.
        min_size: {type: integer, minimum: 1, default: 30, description: 'The shortest event to report,
            in bases.'}
        min_flank: {type: integer, minimum: 10, default: 30, description: Identical bases needed on each
            side of a junction.}
        min_gain: {type: integer, minimum: 1, default: 8, description: 'How much more of the contig the
            event must explain than the plain alignment, in bases.'}
        max_size: {type: integer, minimum: 1, default: 1000000, description: 'The greatest distance between
            an event''s two breakpoints, in bases.'}
        padding: {type: integer, minimum: 0, maximum: 100000, default: 500, description: 'Reference taken
            on each side of a predicted breakpoint, beyond the contig''s length.'}
        preset:
          enum: [map-ont, map-pb, map-hifi, asm5, asm10, asm20]
          default: map-ont
          description: minimap2's preset for locating contigs. The default suits noisy and accurate ones.
        reference: {type: string, description: 'The reference, as FASTA. It needs no index.'}
        contigs: {type: string, description: 'Contigs or long reads, as FASTA or FASTQ.'}
        candidates: {type: string, description: 'Approximate calls, as VCF, BED or BEDPE. A contig named
            like a call''s ID belongs to it.'}
    default: {}
  scaffolds:
    type: object
    additionalProperties:
      description: One diploid genome or region to assemble, scaffold and phase.
      type: object
      additionalProperties: false
      properties:
        libraries:
          type: array
          items:
            description: A library needs exactly one of `fq1`, `alignments` and `coverage`.
            type: object
            additionalProperties: false
            properties:
              use:
                enum: [both, contigs, scaffolds]
                default: both
                description: What the library is used for.
              coverage: {type: number, maximum: 1000, exclusiveMinimum: 0, description: 'Simulate the
                  library from `simulate`, at this depth over both haplotypes.'}
              read_length: {type: integer, minimum: 30, maximum: 1000, default: 150, description: The
                  length of simulated reads.}
              errors: {type: boolean, default: true, description: Whether simulated reads have Illumina-like
                  errors.}
              insert_size: {type: number, minimum: 20, maximum: 200000, description: 'The mean length
                  of a fragment, reads included. Estimated if absent.'}
              insert_sd: {type: number, maximum: 100000, exclusiveMinimum: 0, description: The standard
                  deviation of that length. Estimated if absent.}
              orientation:
                enum: [auto, fr, rf]
                default: auto
                description: '`fr` for paired-end reads, `rf` for mate pairs, or `auto` to estimate it.'
              rank: {type: integer, minimum: 1, description: Libraries of lower rank link chains first.
                  The default is the place in the list.}
              fq1: {type: string, description: 'FASTQ or FASTA of the first mates, or of interleaved pairs
                  or single reads.'}
              fq2: {type: string, description: The second mates.}
              alignments:
                type: [string, array]
                items: {type: string}
                minItems: 1
                maxItems: 2
                description: SAM or BAM of the reads against `contigs`, or a list of two, one for each
                  mate.
              max_read_length: {type: integer, minimum: 20, description: Cut longer reads to this length.}
          maxItems: 100
          default: []
          description: The read libraries, shortest insert first.
        soapdenovo: {type: string, description: A SOAPdenovo library file. Its libraries follow those
            in `libraries`.}
        mapper:
          enum: [builtin, bowtie2, auto]
          default: builtin
          description: What places reads on contigs. `auto` is Bowtie2 where it is installed.
        excluded_edges: {type: boolean, default: false, description: 'Draw the edges that no scaffold
            uses in graph.dot too, dashed.'}
        pair_status: {type: boolean, default: false, description: 'Write pair_status.tsv, which says how
            each pair was used.'}
        truth:
          type: array
          items: {type: string}
          minItems: 2
          maxItems: 2
          description: FASTA files of the two true haplotypes, to evaluate the result against.
        simulate:
          description: The diploid genome that libraries with `coverage` are simulated from.
          type: object
          additionalProperties: false
          required: [genome]
          properties:
            genome: {type: string, description: FASTA of the first haplotype.}
            second_haplotype: {type: string, description: FASTA of the second haplotype. It is generated
                if absent.}
            heterozygosity: {type: number, minimum: 0, maximum: 0.2, default: 0.04, description: SNPs
                and short indels for each base.}
            indel_share: {type: number, minimum: 0, maximum: 1, default: 0.1, description: The share of
                those that are indels.}
            svs_per_mb: {type: number, minimum: 0, maximum: 1000, default: 10, description: 'Deletions,
                insertions, duplications and inversions for each Mb.'}
            max_sv_length: {type: integer, minimum: 50, maximum: 1000000, default: 2000, description: Their
                lengths are log-uniform from 50 to this.}
        mode:
          enum: [diploid, greedy]
          default: diploid
          description: '`diploid`, or the paper''s haploid `greedy` mode.'
        min_support: {type: integer, minimum: 1, default: 2, description: 'The fewest reads or pairs that
            make a link, or that phase two bubbles.'}
        classifier:
          enum: [mlp, svm, forest, logistic, rule]
          default: mlp
          description: What judges imperfect bubbles. `rule` needs no training.
        diploid_depth: {type: number, exclusiveMinimum: 0, description: 'The depth of homozygous contigs,
            in the unit of the depths. Estimated if absent.'}
        contigs: {type: string, description: Contigs as FASTA or GFA 1. They are assembled from the libraries
            if absent.}
        depths: {type: string, description: 'A table with the columns `contig` and `depth`, or the word
            `reads` to measure depths. If absent, depths come from the contigs'' headers, or else from
            the reads.'}
        k: {type: integer, minimum: 15, maximum: 63, description: 'The assembler''s k-mer length, an odd
            number. Chosen from the reads if absent.'}
        min_count: {type: integer, minimum: 1, description: The assembler drops k-mers seen fewer times.
            Chosen from the reads if absent.}
    default: {}
  comparisons:
    type: object
    additionalProperties:
      description: A comparison needs a `target` and a `query`.
      type: object
      additionalProperties: false
      required: [target, query]
      properties:
        target:
          type: [string, object]
          description: A FASTA or GenBank file, or a mapping with either `file`, or `locus` and `haplotype`.
          additionalProperties: false
          properties:
            file: {type: string, description: FASTA or GenBank file of any number of records.}
            locus:
              type: [string, integer]
              description: The entry of `loci` whose panel holds the haplotype.
            haplotype:
              type: [string, integer]
              description: The haplotype's name in that panel.
            name: {type: string, pattern: '^[^\t\r\n]+(?!\n)$', description: The genome's name in the
                results; by default the file's or the haplotype's.}
            annotation: {type: string, description: GFF3 or GenBank file with CDS features. A GenBank
                genome brings its own.}
            mask: {type: string, description: BED file of repeats to skip.}
            genetic_code:
              enum: [1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 13, 14, 15, 16, 21, 22, 23, 24, 25, 26, 27, 28,
                29, 30, 31, 32, 33]
              description: Overrides the comparison's `genetic_code` for this genome.
            soft_mask: {type: boolean, description: Overrides the comparison's `soft_mask` for this genome.}
        query:
          type: [string, object, array]
          description: A genome, given like `target`, or a list of genomes to compare with the target.
          additionalProperties: false
          properties:
            file: {type: string, description: FASTA or GenBank file of any number of records.}
            locus:
              type: [string, integer]
              description: The entry of `loci` whose panel holds the haplotype.
            haplotype:
              type: [string, integer]
              description: The haplotype's name in that panel.
            name: {type: string, pattern: '^[^\t\r\n]+(?!\n)$', description: The genome's name in the
                results; by default the file's or the haplotype's.}
            annotation: {type: string, description: GFF3 or GenBank file with CDS features. A GenBank
                genome brings its own.}
            mask: {type: string, description: BED file of repeats to skip.}
            genetic_code:
              enum: [1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 13, 14, 15, 16, 21, 22, 23, 24, 25, 26, 27, 28,
                29, 30, 31, 32, 33]
              description: Overrides the comparison's `genetic_code` for this genome.
            soft_mask: {type: boolean, description: Overrides the comparison's `soft_mask` for this genome.}
          items:
            type: [string, object]
            description: A FASTA or GenBank file, or a mapping with either `file`, or `locus` and `haplotype`.
            additionalProperties: false
            properties:
              file: {type: string, description: FASTA or GenBank file of any number of records.}
              locus:
                type: [string, integer]
                description: The entry of `loci` whose panel holds the haplotype.
              haplotype:
                type: [string, integer]
                description: The haplotype's name in that panel.
              name: {type: string, pattern: '^[^\t\r\n]+(?!\n)$', description: The genome's name in the
                  results; by default the file's or the haplotype's.}
              annotation: {type: string, description: GFF3 or GenBank file with CDS features. A GenBank
                  genome brings its own.}
              mask: {type: string, description: BED file of repeats to skip.}
              genetic_code:
                enum: [1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 13, 14, 15, 16, 21, 22, 23, 24, 25, 26, 27, 28,
                  29, 30, 31, 32, 33]
                description: Overrides the comparison's `genetic_code` for this genome.
              soft_mask: {type: boolean, description: Overrides the comparison's `soft_mask` for this
                  genome.}
          minItems: 1
        genetic_code:
          enum: [1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 13, 14, 15, 16, 21, 22, 23, 24, 25, 26, 27, 28, 29,
            30, 31, 32, 33]
          default: 1
          description: NCBI's number for the translation table.
        soft_mask: {type: boolean, default: true, description: 'Skip lower-case bases, unless the whole
            genome is in lower case.'}
        ties:
          enum: [position, random]
          default: position
          description: Break ties in the marriage by `position`, or at `random` from the seed.
        scheme:
          enum: [I, II, III]
          default: I
          description: I groups mers by offset, II by J-interval, and III uses gapped pairs of mers.
        k:
          anyOf:
          - enum: [auto]
          - {type: integer, minimum: 3, maximum: 10}
          default: auto
          description: K, the residues in a mer, from 3 to 10 (5 in scheme III), or `auto` for the genomes'
            sizes.
        interval: {type: integer, minimum: 30, maximum: 30000, multipleOf: 2, default: 300, description: 'J,
            the bases in a J-interval.'}
        max_copies: {type: integer, minimum: 1, maximum: 1000, default: 24, description: C. A mer with
            more copies in either genome is ignored.}
        min_shared:
          anyOf:
          - enum: [auto]
          - {type: integer, minimum: 1, maximum: 1000000}
          default: auto
          description: T, the fewest mers that a group must share, or `auto`.
        max_gap: {type: integer, minimum: 0, maximum: 20, default: 5, description: 'M, the most residues
            between the two mers of scheme III.'}
        window: {type: integer, minimum: 3, maximum: 30000, default: 150, description: 'The most bases
            from one mer of a group to the next, in scheme I.'}
        extend: {type: boolean, default: true, description: 'Align groups of mers into gene-sized blocks.
            With `false`, the groups are the matches.'}
        second_pass: {type: boolean, default: true, description: 'Search the long unmatched reading frames
            again, with shorter mers. Needs `extend`.'}
        drop_noncoding: {type: boolean, default: true, description: Drop short matches that are as well
            conserved out of frame. Needs `extend`.}
        max_evalue: {type: number, minimum: 1.0e-200, maximum: 1000000, default: 0.1, description: 'The
            blocks that unrelated genomes may share by chance, in each pass.'}
        min_length: {type: integer, minimum: 3, maximum: 1000000, default: 90, description: The fewest
            bases in a block.}
        one_to_one: {type: boolean, default: true, description: 'Keep only stable pairs. With `false`,
            a region keeps its paralogs too.'}
        max_partners: {type: integer, minimum: 1, maximum: 1000000, default: 16, description: The most
            blocks that one reading frame of the target may offer.}
        chain_distance: {type: integer, minimum: 0, maximum: 1000000, default: 10, description: 'E, the
            widest gap in a chain, in steps of half a J-interval.'}
        chain_size: {type: integer, minimum: 1, default: 1, description: F. Keep only chains of at least
            this many matches; 1 turns chaining off.}
        synteny_gap:
          anyOf:
          - enum: [auto]
          - {type: integer, minimum: 1, maximum: 1000000000}
          default: auto
          description: The widest gap in a synteny block, in bases, or `auto` for the density of matches.
        memory_mb: {type: integer, minimum: 16, default: 1000, description: Memory for the mer tables
            and hits. Less takes longer and gives the same results.}
    default: {}
  phylogenies:
    type: object
    additionalProperties:
      description: A tree of genomes, panel haplotypes or optical maps.
      type: object
      additionalProperties: false
      required: [inputs]
      properties:
        inputs:
          type: array
          items:
            type: [string, object]
            minLength: 1
            description: An input is a path, or has either `path` or `locus`.
            additionalProperties: false
            anyOf:
            - {type: string}
            - required: [path]
              not:
                required: [locus]
            - required: [locus]
              not:
                required: [path]
            properties:
              path: {type: string, minLength: 1, description: 'A file, folder or pattern.'}
              locus: {type: string, description: 'A locus, each of whose panel haplotypes becomes a leaf.'}
              name:
                type: [string, integer, 'null']
                default: null
                description: The leaf's name. For a file of several leaves, a prefix to their names.
              records:
                enum: [auto, contigs, leaves]
                default: auto
                description: Whether the file's records are the contigs of one leaf, or a leaf each. `auto`
                  takes those of FASTA, GenBank, CMAP and SOMA .silico as contigs, unless the file is
                  the only input.
              format:
                enum: [auto, sequence, cmap, opgen, soma, silico, maligner, valouev, matrix]
                default: auto
                description: The file's format; `soma` is SOMA's .opt.
              unit:
                enum: [kb, bp]
                default: kb
                description: The unit of the sizes in a matrix.
              enzyme:
                type: [string, array, 'null']
                items: {type: string}
                default: null
                description: The enzymes that made this map file, in place of what the file says.
              circular: {type: boolean, description: Overrides the entry's `circular`.}
          minItems: 1
          description: A list of files, folders, patterns such as `maps/*.cmap`, and loci.
        enzyme:
          type: [string, array, 'null']
          items: {type: string}
          default: null
          description: 'A name (BamHI, Nt.BspQI, DLE-1), an IUPAC motif, or a list of them. Without it:
            the enzyme that the map files name, or BamHI if there are only sequences.'
        circular: {type: boolean, default: false, description: Whether each contig is a circle. Panel
            haplotypes are linear.}
        compare_to:
          type: array
          items: {type: string}
          default: []
          description: Newick trees to measure the partition metric against.
        error_model:
          description: The errors that comparisons allow for.
          type: object
          additionalProperties: false
          properties:
            table:
              type: [string, 'null']
              default: null
              description: A table of `size` and `sd` in bp, interpolated in place of `sizing`.
            sizing: {type: number, minimum: 0.0001, maximum: 10, default: 0.1, description: 'C in sd =
                C * sqrt(size), with both in kb.'}
            resolution: {type: number, minimum: 0, maximum: 100000, default: 1000, description: The distance
                in bp at which half of neighbouring cuts are missed.}
          default: {}
        noise:
          description: If present, simulates measuring every map. `{}` is the thesis's noise.
          type: object
          additionalProperties: false
          properties:
            sizing: {type: number, minimum: 0, maximum: 10, default: 0.1, description: 'C in sd = C *
                sqrt(size), with both in kb.'}
            resolution: {type: number, minimum: 0, default: 1000, description: The distance in bp at which
                half of neighbouring cuts are missed.}
            missed_cuts: {type: number, minimum: 0, exclusiveMaximum: 1, default: 0, description: The
                share of sites that the enzyme misses.}
            false_cuts: {type: number, minimum: 0, maximum: 1000, default: 0, description: False cuts
                per megabase.}
        similarity:
          enum: [sites, mers, opgen]
          default: sites
          description: '`sites` counts the sites shared within alignments, `mers` is the thesis''s count
            of fragment mers, and `opgen` is the share of length that SOMA aligns.'
        tree:
          enum: [nj, upgma]
          default: nj
          description: Neighbour joining or UPGMA.
        merge:
          enum: [single, multi]
          default: single
          description: Join the best pair in each round, or every disjoint stable pair.
        replicates: {type: integer, minimum: 0, maximum: 10000, default: 100, description: Resamplings
            for the support values; 0 for none.}
        mers:
          description: 'Settings for `similarity: mers`.'
          type: object
          additionalProperties: false
          properties:
            k: {type: integer, minimum: 1, maximum: 20, default: 3, description: Fragments in a mer.}
            rho: {type: number, minimum: 0.01, maximum: 1, default: 0.8, description: 'The least overlap
                of two fragments'' error intervals, as a share of their union.'}
          default: {}
        soma:
          description: 'Settings for `similarity: opgen`.'
          type: object
          additionalProperties: false
          properties:
            deviations: {type: number, minimum: 0.01, default: 2, description: 'The error budget, in standard
                deviations.'}
            min_score: {type: number, minimum: 0.01, default: 3, description: The score that a local alignment
                must exceed. An exact fragment scores 1.}
          default: {}
    default: {}
