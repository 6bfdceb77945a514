# Every key of e5225d3's config, away from its default. The files are those of the archive.
format: 1
seed: 7
samples: config/samples.tsv
genotype:
  mapper: builtin
  model: paper
  max_read_length: 200
  max_depth: 500
  keep_duplicates: true
  min_depth: 2
  max_insert: 900
  segment_length: 500
  unmatched_penalty: 80
  penalty_by_quality: true
  runners_up: 2
  max_solves: 100
  robust: {depth_weight: 100, allele_weight: 1.5, max_divergence: 0.05, shared_interval: false}
  paper: {coverage_cost: polynomial, exponent: 1.5, coverage_weight: 0.5, lone_mate_penalty: 60}
reconstruct: {enabled: true, penalty: 30, max_rounds: 10, max_read_passes: 0}
simulation:
  coverage: 12.5
  read_length: 100
  paired: false
  insert_mean: 300
  insert_sd: 30
  errors: in/haploid.cram
  reference: in/haploid.fa
loci:
  toy:
    panel: in/panel.fa
    haplotypes: in/haplotypes.tsv
    genes: in/genes.tsv
    segments: segments.bed
  remote: {accessions: [GU182338, GU182339], regions: ["chr:1-8000"]}
ncbi: {url: "https://mirror.invalid/efetch", retries: 0}
breakpoints:
  toy:
    reference: in/reference.fa
    contigs: in/contigs.fa
    candidates: in/calls.bed
    min_size: 50
    max_size: 5000
    min_flank: 40
    min_gain: 10
    padding: 300
    preset: asm5
    batches: 3
scaffolds:
  given:
    contigs: in/contigs.fa
    depths: reads
    soapdenovo: soapdenovo.txt
    truth: [in/a.fa, in/b.fa]
    libraries:
      - {alignments: in/haploid.cram, use: scaffolds, rank: 2}
      - {fq1: in/paired_1.fq, fq2: in/paired_2.fq, orientation: fr, max_read_length: 80}
    mapper: auto
    mode: greedy
    min_support: 3
    classifier: forest
    diploid_depth: 30.5
    excluded_edges: true
    pair_status: true
  simulated:
    k: 31
    min_count: 3
    libraries: [{coverage: 20, insert_size: 400, insert_sd: 30, read_length: 100, errors: false}]
    simulate:
      genome: in/a.fa
      second_haplotype: in/b.fa
      heterozygosity: 0.01
      indel_share: 0.2
      svs_per_mb: 0
      max_sv_length: 500
comparisons:
  toy:
    target:
      file: in/a.fa
      name: first
      annotation: in/a.gff3
      mask: in/calls.bed
      genetic_code: 4
      soft_mask: true
    query:
      - in/b.fa
      - {file: in/b.fa, name: again, annotation: in/b.gff3, mask: in/calls.bed}
      - {locus: toy, haplotype: H2, genetic_code: 2, soft_mask: true}
    genetic_code: 11
    soft_mask: false
    one_to_one: false
    scheme: III
    k: 4
    interval: 120
    max_copies: 10
    min_shared: 3
    max_gap: 4
    window: 90
    extend: false
    second_pass: false
    drop_noncoding: false
    max_evalue: 0.01
    min_length: 60
    max_partners: 8
    chain_size: 2
    chain_distance: 5
    synteny_gap: 5000
    ties: random
    memory_mb: 200
  haplotypes: {target: {locus: toy, haplotype: H1}, query: in/b.fa}
phylogenies:
  toy:
    inputs:
      - in/a.fa
      - {locus: toy}
      - {path: in/b.fa, name: second, records: contigs, format: sequence, circular: false}
      - {path: maps.matrix, format: matrix, unit: bp, enzyme: BamHI}
    enzyme: BamHI
    circular: true
    similarity: mers
    tree: upgma
    merge: multi
    replicates: 0
    compare_to: [in/panel.nwk]
    error_model: {sizing: 0.2, resolution: 500, table: sizing.tsv}
    mers: {k: 2, rho: 0.9}
    soma: {deviations: 3, min_score: 2}
    noise: {sizing: 0.05, resolution: 800, missed_cuts: 0.05, false_cuts: 3}
