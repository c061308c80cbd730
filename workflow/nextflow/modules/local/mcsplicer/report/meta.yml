name: mcsplicer_report
description: Write an HTML report of a study
keywords: [rna-seq, splicing, report]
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
    - files:
        type: file
        description: Tables from quant and diff, and run summaries
        pattern: "*.{tsv,json}"
        ontologies: []
  - sheet:
      type: file
      description: The sample sheet
      pattern: "*.{csv,tsv}"
      ontologies: []
  - column:
      type: string
      description: The sheet's column that holds the groups
output:
  html:
    - - meta:
          type: map
          description: As it was given
      - "*.html":
          type: file
          description: The report
          pattern: "*.html"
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
