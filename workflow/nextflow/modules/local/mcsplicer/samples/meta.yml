name: mcsplicer_samples
description: List the alignments that a sample sheet names
keywords: [rna-seq, splicing, sample sheet]
tools:
  - mcsplicer:
      description: Splice-site usage, with intervals, from aligned RNA-seq reads
      doi: 10.1093/bioinformatics/btab050
      licence: [MIT]
      identifier: ""
input:
  - - meta:
        type: map
        description: Groovy map whose `id` names the outputs
    - sheet:
        type: file
        description: The sample sheet
        pattern: "*.{csv,tsv}"
        ontologies: []
output:
  tsv:
    - - meta:
          type: map
          description: As it was given
      - "*.samples.tsv":
          type: file
          description: A row for each lane of each sample
          pattern: "*.samples.tsv"
          ontologies: []
  versions_mcsplicer:
    - - ${task.process}:
          type: string
          description: The process
      - mcsplicer:
          type: string
          description: The tool
      - mcsplicer --version | cut -d " " -f 2:
          type: eval
          description: The tool's version
topics:
  versions:
    - - ${task.process}:
          type: string
          description: The process
      - mcsplicer:
          type: string
          description: The tool
      - mcsplicer --version | cut -d " " -f 2:
          type: eval
          description: The tool's version
authors: [The mcsplicer developers]
maintainers: [The mcsplicer developers]
