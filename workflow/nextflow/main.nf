#!/usr/bin/env nextflow
// From alignments to differences in splicing. nextflow.config lists the parameters.

include { MCSPLICER_ASSEMBLE } from './modules/local/mcsplicer/assemble/main'
include { MCSPLICER_DISCOVER } from './modules/local/mcsplicer/discover/main'
include { MCSPLICER_QUANT    } from './modules/local/mcsplicer/quant/main'
include { MCSPLICER_DIFF     } from './modules/local/mcsplicer/diff/main'
include { MCSPLICER_PLOT     } from './modules/local/mcsplicer/plot/main'
include { MCSPLICER_REPORT   } from './modules/local/mcsplicer/report/main'

// Each sample as [meta, lanes]. Paths start from the sheet's folder.
def readSheet(sheet) {
    def samples = sheet.splitCsv(header: true, strip: true, quote: '"').collect { row ->
        if (!row.sample || !row.alignments) {
            error("${sheet}: every row needs a sample and its alignments")
        }
        if (!(row.sample ==~ /[A-Za-z0-9][A-Za-z0-9._-]*/)) {
            error("${sheet}: rename '${row.sample}' with letters, digits and . _ - alone")
        }
        def lanes = row.alignments.tokenize('|').collect { lane ->
            file(sheet.parent.resolve(lane.trim()), checkIfExists: true)
        }
        [[id: row.sample], lanes]
    }
    if (samples.collect { sample -> sample[0].id }.toSet().size() < samples.size()) {
        error("${sheet}: a sample has two rows; put its lanes in one, as a.bam|b.bam")
    }
    return samples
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

def topGenes(table, count) {
    return table.splitCsv(header: true, sep: '\t')
        .findAll { row -> row.gene_q_value != 'NA' && row.p_value != 'NA' }
        .sort { a, b ->
            a.gene_q_value.toDouble() <=> b.gene_q_value.toDouble() ?: a.p_value.toDouble() <=> b.p_value.toDouble()
        }
        .collect { row -> row.gene_id }
        .unique()
        .take(count)
}

workflow {
    if (!params.samples || !params.annotation || !params.contrast) {
        error('--samples, --annotation and --contrast are required')
    }
    def sheet = file(params.samples, checkIfExists: true)
    def column = params.contrast.tokenize(',').first().trim()
    def samples = readSheet(sheet)
    def reads = samples.collectMany { sample -> sample[1] }
    def names = samples.collectMany { sample -> [sample[0].id] * sample[1].size() }

    def alignments = channel.value([[id: 'cohort'], names, reads])
    def annotation = channel.value([[id: 'annotation'], file(params.annotation, checkIfExists: true)])
    // From the command line, `false` may come as a word.
    if (params.assemble.toString() == 'true') {
        MCSPLICER_ASSEMBLE(channel.value([[id: 'transcripts'], names, reads]), annotation)
        annotation = MCSPLICER_ASSEMBLE.out.gtf
    }
    MCSPLICER_DISCOVER(alignments, annotation)
    def cohort = MCSPLICER_DISCOVER.out.gtf

    MCSPLICER_QUANT(channel.fromList(samples), cohort)

    def tables = MCSPLICER_QUANT.out.usage.map { _meta, table -> [[id: 'usage'], table] }
        .mix(MCSPLICER_QUANT.out.events.map { _meta, table -> [[id: 'events'], table] })
        .mix(MCSPLICER_QUANT.out.isoforms.map { _meta, table -> [[id: 'isoforms'], table] })
        .groupTuple()
        .map { meta, files -> [meta, files.toSorted { table -> table.name }] }
    MCSPLICER_DIFF(tables, sheet, params.contrast)
    def differences = MCSPLICER_DIFF.out.tsv.filter { meta, _table -> meta.id == 'usage' }

    def genes = differences
        .flatMap { _meta, table -> topGenes(table, params.top_genes as int) }
        .map { gene -> [[id: gene.replaceAll(/[^A-Za-z0-9._-]/, '_')], gene] }
    MCSPLICER_PLOT(
        genes,
        channel.value([[id: 'cohort'], names, reads, indexesOf(reads)]),
        cohort,
        sheet,
        column,
    )

    def reported = MCSPLICER_QUANT.out.usage
        .mix(MCSPLICER_QUANT.out.summary, differences)
        .map { _meta, path -> path }
        .toSortedList { a, b -> a.name <=> b.name }
        .map { files -> [[id: 'report'], files] }
    MCSPLICER_REPORT(reported, sheet, column)

    channel.topic('versions')
        .unique()
        .map { step, tool, version -> "\"${step}\":\n    ${tool}: ${version}\n".toString() }
        .collectFile(name: 'versions.yml', storeDir: params.outdir, sort: true)
}
