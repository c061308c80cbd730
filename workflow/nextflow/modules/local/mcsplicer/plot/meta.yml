name: mcsplicer_plot
description: Draw a gene's sashimi plot
keywords: [rna-seq, splicing, sashimi]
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
    - gene:
        type: string
        description: The gene's id or name
  - - meta2:
        type: map
        description: Groovy map of the cohort
    - names:
        type: list
        description: A sample's name for each file; lanes share one
    - reads:
        type: file
        description: BAM, CRAM or SAM, sorted by coordinate
        pattern: "*.{bam,cram,sam}"
        ontologies: []
    - indexes:
        type: file
        description: An index for each file, or none
        pattern: "*.{bai,csi,crai}"
        ontologies: []
  - - meta3:
        type: map
        description: Groovy map of the annotation
    - annotation:
        type: file
        description: GTF or GFF3, plain or gzipped
        pattern: "*.{gtf,gff,gff3}{,.gz}"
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
  svg:
    - - meta:
          type: map
          description: As it was given
      - "*.svg":
          type: file
          description: The plot
          pattern: "*.svg"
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
