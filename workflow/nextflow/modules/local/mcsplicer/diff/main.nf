// `tables` are of one kind: usage, events or isoforms. `contrast` is COLUMN[,TEST,REFERENCE].
process MCSPLICER_DIFF {
    tag "${meta.id}"
    label 'process_low'

    conda "${moduleDir}/environment.yml"

    input:
    tuple val(meta), path(tables, stageAs: 'tables/*')
    path sheet
    val contrast

    output:
    tuple val(meta), path('*.diff.tsv'), emit: tsv
    tuple val("${task.process}"), val('mcsplicer'), eval('mcsplicer --version | cut -d " " -f 2'), emit: versions_mcsplicer, topic: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    def quoted_contrast = contrast.replace("'", "'\\''")
    """
    mcsplicer diff \\
        --threads ${task.cpus} \\
        --samples ${sheet} \\
        --contrast '${quoted_contrast}' \\
        --output ${prefix}.diff.tsv \\
        ${args} \\
        ${tables}
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    touch ${prefix}.diff.tsv
    """
}
