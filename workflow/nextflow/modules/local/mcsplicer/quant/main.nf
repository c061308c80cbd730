// `reads` is one sample: a file, or its lanes. meta.id is its name in the tables.
process MCSPLICER_QUANT {
    tag "${meta.id}"
    label 'process_low'

    conda "${moduleDir}/environment.yml"

    input:
    tuple val(meta), path(reads, stageAs: 'reads?/*')
    tuple val(meta2), path(annotation, stageAs: 'annotation/*')

    output:
    tuple val(meta), path('*.usage.tsv'), emit: usage
    tuple val(meta), path('*.events.tsv'), emit: events
    tuple val(meta), path('*.isoforms.tsv'), emit: isoforms
    tuple val(meta), path('*_mqc.json'), emit: summary
    tuple val("${task.process}"), val('mcsplicer'), eval('mcsplicer --version | cut -d " " -f 2'), emit: versions_mcsplicer, topic: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    mcsplicer quant \\
        --threads ${task.cpus} \\
        --annotation ${annotation} \\
        \$(for lane in ${reads}; do echo --sample ${meta.id}; done) \\
        --output ${prefix}.usage.tsv \\
        --events ${prefix}.events.tsv \\
        --isoforms ${prefix}.isoforms.tsv \\
        --summary ${prefix}_mqc.json \\
        ${args} \\
        ${reads}
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    touch ${prefix}.usage.tsv ${prefix}.events.tsv ${prefix}.isoforms.tsv ${prefix}_mqc.json
    """
}
