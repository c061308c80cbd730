// One track for each value of the sheet's `column`. `indexes` has one for each file, or none.
process MCSPLICER_PLOT {
    tag "${meta.id}"
    label 'process_single'

    conda "${moduleDir}/environment.yml"

    input:
    tuple val(meta), val(gene)
    tuple val(meta2), val(names), path(reads, stageAs: 'reads?/*'), path(indexes, stageAs: 'reads?/*')
    tuple val(meta3), path(annotation, stageAs: 'annotation/*')
    path sheet
    val column

    output:
    tuple val(meta), path('*.svg'), emit: svg
    tuple val("${task.process}"), val('mcsplicer'), eval('mcsplicer --version | cut -d " " -f 2'), emit: versions_mcsplicer, topic: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    def quoted_gene = gene.replace("'", "'\\''")
    def quoted_column = column.replace("'", "'\\''")
    """
    mcsplicer plot \\
        --threads ${task.cpus} \\
        --annotation ${annotation} \\
        --gene='${quoted_gene}' \\
        \$(printf -- '--sample %s ' ${names.join(' ')}) \\
        --samples ${sheet} \\
        --group-by '${quoted_column}' \\
        --output ${prefix}.svg \\
        ${args} \\
        ${reads}
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    touch ${prefix}.svg
    """
}
