$schema: "https://json-schema.org/draft/2020-12/schema"
description: The configuration of the mcsplicer workflow; see config/README.md.
type: object
required: [samples, annotation, contrast]
additionalProperties: false
properties:
  samples: {type: string, minLength: 1}
  annotation: {type: string, minLength: 1}
  genome: {type: string, default: ""}
  contrast: {type: string, pattern: "^[^,]+(,[^,]+,[^,]+)?$"}
  covariates: {type: array, items: {type: string}, default: []}
  results: {type: string, minLength: 1, default: results}
  top_genes: {type: integer, minimum: 0, default: 5}
  # After --config, Snakemake 7 leaves true and false in lower case as words.
  stringtie: {enum: [true, false, "true", "false"], default: false}
  assemble: {enum: [true, false, "true", "false"], default: false}
  mcsplicer: {type: string, minLength: 1, default: mcsplicer}
  options:
    type: object
    default: {}
    propertyNames:
      enum:
        [reading, model, assemble, discover, quant, diff, plot, report, stringtie, stringtie_merge]
    additionalProperties: {type: string}
