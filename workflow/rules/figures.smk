checkpoint top_genes:
    input:
        rules.changes.output.genes,
    output:
        result("top_genes.tsv"),
    log:
        result("logs/top_genes.log"),
    params:
        lines=1 + config["top_genes"],
    threads: 1
    resources:
        mem_mb=500,
    shell:
        "head -n {params.lines} {input:q} > {output:q} 2> {log:q}"


rule plot:
    input:
        annotation=rules.discover.output,
        sheet=config["samples"],
        tests=result("diff/usage.tsv"),
        genome=GENOME,
        reads=ALL_READS,
    output:
        result("plots/{gene}.svg"),
    log:
        result("logs/plot/{gene}.log"),
    params:
        gene=lambda wildcards: urllib.parse.unquote(wildcards.gene),
        column=GROUP_COLUMN,
        samples=sample_options(SAMPLES),
        options=options("reading", "model", "plot"),
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(60),
    shell:
        "{MCSPLICER:q} plot -t {threads} --annotated-only -a {input.annotation:q}"
        " --gene={params.gene:q} --samples {input.sheet:q} --group-by {params.column:q}"
        " --tests {input.tests:q} -o {output:q}"
        " {params.samples:q} {params.options:q} -- {input.reads:q} 2> {log:q}"


rule html_report:
    input:
        sheet=config["samples"],
        files=per_sample("quant/", ".usage.tsv")
        + per_sample("quant/", ".events.tsv")
        + per_sample("quant/", "_mqc.json")
        + [result("diff/usage.tsv"), result("diff/events.tsv"), rules.changes.output.changes],
    output:
        result("report.html"),
    log:
        result("logs/report.log"),
    params:
        column=GROUP_COLUMN,
        options=options("report"),
    threads: 1
    resources:
        mem_mb=growing(2000 + 50 * len(SAMPLES)),
        runtime=growing(60),
    shell:
        "{MCSPLICER:q} report --samples {input.sheet:q} --group-by {params.column:q}"
        " -o {output:q} {params.options:q} -- {input.files:q} 2> {log:q}"
