#!/usr/bin/env nextflow
// From alignments to differences in splicing. nextflow.config lists the parameters.

include { MCSPLICER_SAMPLES  } from './modules/local/mcsplicer/samples/main'
include { MCSPLICER_ASSEMBLE } from './modules/local/mcsplicer/assemble/main'
include { MCSPLICER_DISCOVER } from './modules/local/mcsplicer/discover/main'
include { MCSPLICER_QUANT    } from './modules/local/mcsplicer/quant/main'
include { MCSPLICER_DIFF     } from './modules/local/mcsplicer/diff/main'
include { MCSPLICER_CHANGES  } from './modules/local/mcsplicer/changes/main'
include { MCSPLICER_PLOT     } from './modules/local/mcsplicer/plot/main'
include { MCSPLICER_REPORT   } from './modules/local/mcsplicer/report/main'

// Each sample as [meta, lanes], from what `mcsplicer samples` lists. Paths start from the sheet's folder.
def samplesIn(table, sheet) {
    return table.splitCsv(header: true, sep: '\t')
        .groupBy { row -> row.sample }
        .collect { name, rows ->
            if (!(name ==~ /[A-Za-z0-9][A-Za-z0-9._-]*/)) {
                error("${sheet}: rename '${name}' with letters, digits and . _ - alone")
            }
            [[id: name], rows.collect { row -> file(sheet.parent.resolve(row.alignments), checkIfExists: true) }]
        }
}

// All the files as [meta, names, reads], with a sample's name for each file.
def pooled(id, samples) {
    def names = samples.collectMany { sample -> [sample[0].id] * sample[1].size() }
    return [[id: id], names, samples.collectMany { sample -> sample[1] }]
}

// Indexes are staged beside their files by position, so it is one for each file, or none.
def indexesOf(reads) {
    def indexes = reads.collect { path ->
        ['.csi', '.bai', '.crai']
            .collect { ending -> path.resolveSibling(path.name + ending) }
            .find { index -> index.exists() }
    }
    return indexes.contains(null) ? [] : indexes
}

workflow {
    if (!params.samples || !params.annotation || !params.contrast) {
        error('--samples, --annotation and --contrast are required')
    }
    def sheet = file(params.samples, checkIfExists: true)
    def column = params.contrast.tokenize(',').first().trim()
    MCSPLICER_SAMPLES(channel.value([[id: 'study'], sheet]))
    def samples = MCSPLICER_SAMPLES.out.tsv.map { _meta, table -> samplesIn(table, sheet) }

    def alignments = samples.map { all -> pooled('cohort', all) }
    def reference = channel.value([[id: 'annotation'], file(params.annotation, checkIfExists: true)])
    def annotation = reference
    // From the command line, `false` may come as a word.
    if (params.assemble.toString() == 'true') {
        MCSPLICER_ASSEMBLE(samples.map { all -> pooled('transcripts', all) }, annotation)
        annotation = MCSPLICER_ASSEMBLE.out.gtf
    }
    MCSPLICER_DISCOVER(alignments, annotation)
    def cohort = MCSPLICER_DISCOVER.out.gtf

    MCSPLICER_QUANT(samples.flatMap { all -> all }, cohort)

    def tables = MCSPLICER_QUANT.out.usage.map { _meta, table -> [[id: 'usage'], table] }
        .mix(MCSPLICER_QUANT.out.events.map { _meta, table -> [[id: 'events'], table] })
        .mix(MCSPLICER_QUANT.out.isoforms.map { _meta, table -> [[id: 'isoforms'], table] })
        .groupTuple()
        .map { meta, files -> [meta, files.toSorted { table -> table.name }] }
    MCSPLICER_DIFF(tables, sheet, params.contrast)
    def differences = MCSPLICER_DIFF.out.tsv.filter { meta, _table -> meta.id != 'isoforms' }

    def quantified = MCSPLICER_QUANT.out.usage
        .mix(MCSPLICER_QUANT.out.events, MCSPLICER_QUANT.out.isoforms, MCSPLICER_QUANT.out.summary)
        .map { _meta, path -> path }
        .toSortedList { a, b -> a.name <=> b.name }
        .map { files -> [[id: 'study'], files] }
    MCSPLICER_CHANGES(quantified, reference, sheet, params.contrast)

    def genes = MCSPLICER_CHANGES.out.genes
        .flatMap { _meta, table -> table.splitCsv(header: true, sep: '\t').take(params.top_genes as int) }
        .map { row -> [[id: row.gene_id.replaceAll(/[^A-Za-z0-9._-]/, '_')], row.gene_id] }
    MCSPLICER_PLOT(
        genes,
        alignments.map { meta, names, reads -> [meta, names, reads, indexesOf(reads)] },
        cohort,
        sheet,
        column,
    )

    def reported = MCSPLICER_QUANT.out.usage
        .mix(MCSPLICER_QUANT.out.events, MCSPLICER_QUANT.out.summary, differences, MCSPLICER_CHANGES.out.changes)
        .map { _meta, path -> path }
        .toSortedList { a, b -> a.name <=> b.name }
        .map { files -> [[id: 'report'], files] }
    MCSPLICER_REPORT(reported, sheet, column)

    channel.topic('versions')
        .unique()
        .map { step, tool, version -> "\"${step}\":\n    ${tool}: ${version}\n".toString() }
        .collectFile(name: 'versions.yml', storeDir: params.outdir, sort: true)
}
