// `files` are tables from quant and diff, and summaries. The sheet's `column` holds the groups.
process MCSPLICER_REPORT {
    tag "${meta.id}"
    label 'process_single'

    conda "${moduleDir}/environment.yml"

    input:
    tuple val(meta), path(files, stageAs: 'files/*')
    path sheet
    val column

    output:
    tuple val(meta), path('*.html'), emit: html
    tuple val("${task.process}"), val('mcsplicer'), eval('mcsplicer --version | cut -d " " -f 2'), emit: versions_mcsplicer, topic: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    def quoted_column = column.replace("'", "'\\''")
    """
    mcsplicer report \\
        --samples ${sheet} \\
        --group-by '${quoted_column}' \\
        --output ${prefix}.html \\
        ${args} \\
        ${files}
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    touch ${prefix}.html
    """
}
