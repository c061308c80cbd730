// A row for each lane of each sample, with its path as the sheet has it. The stub is the same,
// since the later steps of a stub run need the real samples.
process MCSPLICER_SAMPLES {
    tag "${meta.id}"
    label 'process_single'

    conda "${moduleDir}/environment.yml"

    input:
    tuple val(meta), path(sheet, stageAs: 'sheet/*')

    output:
    tuple val(meta), path('*.samples.tsv'), emit: tsv
    tuple val("${task.process}"), val('mcsplicer'), eval('mcsplicer --version | cut -d " " -f 2'), emit: versions_mcsplicer, topic: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    mcsplicer samples --as-typed ${args} ${sheet} > ${prefix}.samples.tsv
    """

    stub:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    mcsplicer samples --as-typed ${args} ${sheet} > ${prefix}.samples.tsv
    """
}
