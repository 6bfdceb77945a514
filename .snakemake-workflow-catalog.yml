usage:
  mandatory-flags:
    desc: Install the genarch Python package beside Snakemake first; the rule files import it.
  software-stack-deployment:
    conda: true
    apptainer: false
    apptainer+conda: false
  report: true
