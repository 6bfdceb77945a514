# The 22 real KIR haplotypes of Pyo et al. (2010), downloaded from NCBI, and one simulated person.
#   snakemake --cores 8 --configfile config/examples/kir_ncbi.yaml
samples: config/examples/kir_ncbi_samples.tsv
loci:
  kir:
    accessions: [
      GU182338, GU182339, GU182340, GU182341, GU182342, GU182343, GU182344, GU182345,
      GU182346, GU182347, GU182348, GU182349, GU182350, GU182351, GU182352, GU182353,
      GU182354, GU182355, GU182356, GU182357, GU182358, GU182359,
    ]
    regions: ["chr19:54720000-54870000"]  # GRCh38; used for indexed BAM and CRAM files
