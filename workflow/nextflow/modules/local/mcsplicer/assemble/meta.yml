name: mcsplicer_assemble
description: Assemble the transcripts that the samples express
keywords: [rna-seq, splicing, assembly]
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
    - names:
        type: list
        description: A sample's name for each file; lanes share one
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
  gtf:
    - - meta:
          type: map
          description: As it was given
      - "*.gtf":
          type: file
          description: The transcripts
          pattern: "*.gtf"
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
