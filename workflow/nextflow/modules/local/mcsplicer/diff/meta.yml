name: mcsplicer_diff
description: Test for differences in splicing between groups
keywords: [rna-seq, splicing, differential]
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
    - tables:
        type: file
        description: Tables of one kind from quant
        pattern: "*.tsv"
        ontologies: []
  - sheet:
      type: file
      description: The sample sheet
      pattern: "*.{csv,tsv}"
      ontologies: []
  - contrast:
      type: string
      description: COLUMN or COLUMN,TEST,REFERENCE
output:
  tsv:
    - - meta:
          type: map
          description: As it was given
      - "*.diff.tsv":
          type: file
          description: The test of each row
          pattern: "*.diff.tsv"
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
