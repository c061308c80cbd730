GENES = rules.stringtie_merge.output if is_on("stringtie") else config["annotation"]


rule assemble:
    input:
        annotation=GENES,
        genome=GENOME,
        reads=ALL_READS,
    output:
        result("transcripts.gtf"),
    log:
        result("logs/assemble.log"),
    params:
        samples=sample_options(SAMPLES),
        options=options("reading", "assemble"),
    threads: 4
    resources:
        mem_mb=growing(8000),
        runtime=growing(120 + 10 * len(SAMPLES)),
    shell:
        "{MCSPLICER:q} assemble -t {threads} -a {input.annotation:q} --keep-annotation"
        " -o {output:q} {params.samples:q} {params.options:q} -- {input.reads:q} 2> {log:q}"


rule discover:
    input:
        annotation=rules.assemble.output if is_on("assemble") else GENES,
        genome=GENOME,
        reads=ALL_READS,
    output:
        result("cohort.gtf"),
    log:
        result("logs/discover.log"),
    params:
        samples=sample_options(SAMPLES),
        options=options("reading", "discover"),
    threads: 4
    resources:
        mem_mb=growing(4000),
        runtime=growing(60 + 5 * len(SAMPLES)),
    shell:
        "{MCSPLICER:q} discover -t {threads} -a {input.annotation:q} -o {output:q}"
        " {params.samples:q} {params.options:q} -- {input.reads:q} 2> {log:q}"


rule quant:
    input:
        annotation=rules.discover.output,
        genome=GENOME,
        reads=lanes,
    output:
        usage=result("quant/{sample}.usage.tsv"),
        events=result("quant/{sample}.events.tsv"),
        isoforms=result("quant/{sample}.isoforms.tsv"),
        summary=result("quant/{sample}_mqc.json"),
    log:
        result("logs/quant/{sample}.log"),
    params:
        samples=lambda wildcards: sample_options([wildcards.sample]),
        options=options("reading", "model", "quant"),
    threads: 4
    resources:
        mem_mb=growing(2000),
        runtime=growing(60),
    shell:
        "{MCSPLICER:q} quant -t {threads} --annotated-only -a {input.annotation:q}"
        " -o {output.usage:q} --events {output.events:q} --isoforms {output.isoforms:q}"
        " --summary {output.summary:q}"
        " {params.samples:q} {params.options:q} -- {input.reads:q} 2> {log:q}"


rule diff:
    input:
        sheet=config["samples"],
        tables=per_sample("quant/", ".{table}.tsv"),
    output:
        result("diff/{table}.tsv"),
    log:
        result("logs/diff/{table}.log"),
    params:
        contrast=config["contrast"],
        covariates=[f"--covariates={name}" for name in config["covariates"]],
        options=options("diff"),
    threads: 2
    resources:
        mem_mb=growing(2000 + 50 * len(SAMPLES)),
        runtime=growing(60),
    shell:
        "{MCSPLICER:q} diff -t {threads} --samples {input.sheet:q} --contrast {params.contrast:q}"
        " -o {output:q} {params.covariates:q} {params.options:q} -- {input.tables:q} 2> {log:q}"


rule changes:
    input:
        sheet=config["samples"],
        annotation=config["annotation"],
        genome=GENOME,
        files=[path for table in TABLES for path in per_sample("quant/", f".{table}.tsv")]
        + per_sample("quant/", "_mqc.json"),
    output:
        changes=result("changes.tsv"),
        workbook=result("results.xlsx"),
        methods=result("methods.md"),
        genes=result("diff/genes.tsv"),
    log:
        result("logs/changes.log"),
    params:
        contrast=config["contrast"],
        covariates=[f"--covariates={name}" for name in config["covariates"]],
        genome=[f"--genome={path}" for path in GENOME],
        options=options("diff"),
    threads: 2
    resources:
        mem_mb=growing(4000 + 100 * len(SAMPLES)),
        runtime=growing(60),
    shell:
        "{MCSPLICER:q} diff -t {threads} --samples {input.sheet:q} --contrast {params.contrast:q}"
        " -a {input.annotation:q} {params.genome:q} -o /dev/null --changes {output.changes:q}"
        " --workbook {output.workbook:q} --methods {output.methods:q} --top-genes {output.genes:q}"
        " {params.covariates:q} {params.options:q} -- {input.files:q} 2> {log:q}"
