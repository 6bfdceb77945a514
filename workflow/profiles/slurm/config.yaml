# genarch run --workflow-profile slurm
executor: slurm
jobs: 200
rerun-incomplete: true
rerun-triggers: [mtime, params, input, software-env] # each rule's code is one of its params
keep-going: true
retries: 2 # memory and run time double each time
latency-wait: 60
resources:
  ncbi_connections: 1

# Connected jobs of one group are submitted as one. No group joins two samples, so one bad sample
# costs only itself.
groups:
  simulate_reads: reads
  recruit_reads: reads
  map_builtin: call
  map_bowtie2: call
  call_genotype: call
  index_panel: index
  index_bowtie2: index
  simulate_diploid: diploid
  simulate_library: diploid
  build_scaffolds: scaffolds
  write_pair_status: scaffolds
  evaluate_scaffolds: scaffolds
  build_tree: tree
  compare_trees: tree
