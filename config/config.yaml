# README.md, beside this file, explains each key. As it stands, this runs the example.
samples: data/samples.csv
annotation: data/genes.gtf
contrast: condition,treated,control
covariates: []

results: results
top_genes: 5
assemble: false
stringtie: false

options:
  reading: ""
  quant: ""
  diff: ""
