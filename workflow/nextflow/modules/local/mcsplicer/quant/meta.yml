name: mcsplicer_quant
description: Estimate one sample's splice-site usage
keywords: [rna-seq, splicing, quantification]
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
    - reads:
        type: file
        description: BAM, CRAM or SAM, sorted by coordinate
        pattern: "*.{bam,cram,sam}"
        ontologies: []
  - - meta2:
        type: map
        description: Groovy map of the annotation
    - annotation:
        type: file
        description: GTF or GFF3, plain or gzipped
        pattern: "*.{gtf,gff,gff3}{,.gz}"
        ontologies: []
output:
  usage:
    - - meta:
          type: map
          description: As it was given
      - "*.usage.tsv":
          type: file
          description: Usage of each site
          pattern: "*.usage.tsv"
          ontologies: []
  events:
    - - meta:
          type: map
          description: As it was given
      - "*.events.tsv":
          type: file
          description: PSI of each event
          pattern: "*.events.tsv"
          ontologies: []
  isoforms:
    - - meta:
          type: map
          description: As it was given
      - "*.isoforms.tsv":
          type: file
          description: Share of each transcript
          pattern: "*.isoforms.tsv"
          ontologies: []
  summary:
    - - meta:
          type: map
          description: As it was given
      - "*_mqc.json":
          type: file
          description: The run summary, for MultiQC
          pattern: "*_mqc.json"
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
