// `files` are the samples' usage and events tables, and any other tables and summaries from quant.
process MCSPLICER_CHANGES {
    tag "${meta.id}"
    label 'process_medium'

    conda "${moduleDir}/environment.yml"

    input:
    tuple val(meta), path(files, stageAs: 'files/*')
    tuple val(meta2), path(annotation, stageAs: 'annotation/*')
    path sheet
    val contrast

    output:
    tuple val(meta), path('*.changes.tsv'), emit: changes
    tuple val(meta), path('*.genes.tsv'), emit: genes
    tuple val(meta), path('*.results.xlsx'), emit: workbook
    tuple val(meta), path('*.methods.md'), emit: methods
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
        --annotation ${annotation} \\
        --output /dev/null \\
        --changes ${prefix}.changes.tsv \\
        --top-genes ${prefix}.genes.tsv \\
        --workbook ${prefix}.results.xlsx \\
        --methods ${prefix}.methods.md \\
        ${args} \\
        ${files}
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    printf 'gene_id\\nstub\\n' > ${prefix}.genes.tsv
    touch ${prefix}.changes.tsv ${prefix}.results.xlsx ${prefix}.methods.md
    """
}
