// `names` has a sample's name for each file; lanes share one. Names hold no spaces.
process MCSPLICER_DISCOVER {
    tag "${meta.id}"
    label 'process_low'

    conda "${moduleDir}/environment.yml"

    input:
    tuple val(meta), val(names), path(reads, stageAs: 'reads?/*')
    tuple val(meta2), path(annotation, stageAs: 'annotation/*')

    output:
    tuple val(meta), path('*.gtf'), emit: gtf
    tuple val("${task.process}"), val('mcsplicer'), eval('mcsplicer --version | cut -d " " -f 2'), emit: versions_mcsplicer, topic: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    mcsplicer discover \\
        --threads ${task.cpus} \\
        --annotation ${annotation} \\
        \$(printf -- '--sample %s ' ${names.join(' ')}) \\
        --output ${prefix}.gtf \\
        ${args} \\
        ${reads}
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    touch ${prefix}.gtf
    """
}
