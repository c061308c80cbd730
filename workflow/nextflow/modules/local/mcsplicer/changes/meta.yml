name: mcsplicer_changes
description: Rank and describe what changes between groups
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
    - files:
        type: file
        description: Tables and summaries from quant
        pattern: "*.{tsv,json}"
        ontologies: []
  - - meta2:
        type: map
        description: Groovy map of the annotation
    - annotation:
        type: file
        description: GTF or GFF3, best with CDS lines
        pattern: "*.{gtf,gff,gff3}{,.gz}"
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
  changes:
    - - meta:
          type: map
          description: As it was given
      - "*.changes.tsv":
          type: file
          description: The changes, ranked and annotated
          pattern: "*.changes.tsv"
          ontologies: []
  genes:
    - - meta:
          type: map
          description: As it was given
      - "*.genes.tsv":
          type: file
          description: The tested genes, ranked
          pattern: "*.genes.tsv"
          ontologies: []
  workbook:
    - - meta:
          type: map
          description: As it was given
      - "*.results.xlsx":
          type: file
          description: The changes, the significant rows and the samples
          pattern: "*.results.xlsx"
          ontologies: []
  methods:
    - - meta:
          type: map
          description: As it was given
      - "*.methods.md":
          type: file
          description: A paragraph for a paper
          pattern: "*.methods.md"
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
