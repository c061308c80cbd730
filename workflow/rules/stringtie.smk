# StringTie reads no gzipped annotation, and writes as it goes, so it works in a folder of its own.


rule stringtie_assemble:
    input:
        annotation=config["annotation"],
        genome=GENOME,
        reads=lanes,
    output:
        result("stringtie/samples/{sample}.gtf"),
    log:
        result("logs/stringtie/{sample}.log"),
    params:
        genome=lambda wildcards, input: [f"--genome={path}" for path in input.genome],
        options=options("stringtie"),
    threads: 2
    resources:
        mem_mb=growing(8000),
        runtime=growing(240),
    shell:
        """
        exec 2> {log:q}
        work=$(mktemp -d)
        trap 'rm -rf "$work"' EXIT
        gzip -cdf {input.annotation:q} > "$work/guide.gff"
        bash {SCRIPTS:q}/stringtie_reads.sh "$work/reads" {params.genome:q} {input.reads:q}
        stringtie -p {threads} -G "$work/guide.gff" {params.options:q} -o "$work/out.gtf" \
            "$work"/reads/*
        if ! grep -qv '^#' "$work/out.gtf"; then
            echo "StringTie assembled no transcript; check the sample's alignments" >&2
            exit 1
        fi
        mv "$work/out.gtf" {output:q}
        """


rule stringtie_merge:
    input:
        annotation=config["annotation"],
        assemblies=per_sample("stringtie/samples/", ".gtf"),
    output:
        result("stringtie/merged.gtf"),
    log:
        result("logs/stringtie_merge.log"),
    params:
        options=options("stringtie_merge"),
    threads: 1
    resources:
        mem_mb=growing(8000),
        runtime=growing(120),
    shell:
        """
        exec 2> {log:q}
        work=$(mktemp -d)
        trap 'rm -rf "$work"' EXIT
        gzip -cdf {input.annotation:q} > "$work/guide.gff"
        stringtie --merge -G "$work/guide.gff" {params.options:q} -o "$work/out.gtf" \
            {input.assemblies:q}
        mv "$work/out.gtf" {output:q}
        """
