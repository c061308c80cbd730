# Snakemake 8 and later read this file in place of config.yaml. It needs the Python package
# snakemake-executor-plugin-slurm. Choose a partition and an account with
#   --default-resources slurm_partition=NAME slurm_account=NAME
executor: slurm

jobs: 100
latency-wait: 60
rerun-incomplete: true
keep-going: true
