import re
import shlex
import subprocess
import urllib.parse

from snakemake.exceptions import WorkflowError

MCSPLICER = config["mcsplicer"]


def read_samples(sheet):
    """Each sample's lanes, in the sheet's order."""
    try:
        listed = subprocess.run([MCSPLICER, "samples", "--", sheet], capture_output=True)
    except OSError as error:
        raise WorkflowError(f"{error}; put mcsplicer on the PATH, or set `mcsplicer`") from None
    if listed.returncode != 0:
        raise WorkflowError(listed.stderr.decode(errors="replace").strip())
    samples = {}
    for line in listed.stdout.split(b"\n")[1:-1]:
        name, lane = map(os.fsdecode, line.split(b"\t", 1))
        if not re.fullmatch(r"[^./{}][^/{}]*", name):
            raise WorkflowError(f"{sheet}: '{name}' cannot name a file; rename the sample")
        samples.setdefault(name, []).append(lane)
    return samples


SAMPLES = read_samples(config["samples"])
SCRIPTS = os.path.join(workflow.basedir, "scripts")
TABLES = ["usage", "events", "isoforms"]
ALL_READS = [lane for lanes in SAMPLES.values() for lane in lanes]
GENOME = [config["genome"]] if config["genome"] else []
GROUP_COLUMN = config["contrast"].split(",")[0].strip()


wildcard_constraints:
    sample="|".join(map(re.escape, SAMPLES)),
    table="|".join(TABLES),


def is_on(setting):
    return config[setting] in (True, "true")


def result(name):
    return os.path.normpath(os.path.join(config["results"], name))


def per_sample(before, after):
    return [result(before + sample + after) for sample in SAMPLES]


def options(*keys):
    """A function, so that Snakemake looks for no wildcard in the user's words."""
    words = [word for key in keys for word in shlex.split(config["options"].get(key, ""))]
    if "reading" in keys:
        words += [f"--genome={path}" for path in GENOME]
    return lambda wildcards: words


def sample_options(names):
    return [f"--sample={name}" for name in names for _ in SAMPLES[name]]


def lanes(wildcards):
    return SAMPLES[wildcards.sample]


def growing(amount):
    """A resource that grows with each try."""
    return lambda wildcards, attempt: amount * attempt


def top_gene_plots(wildcards):
    with checkpoints.top_genes.get().output[0].open() as table:
        genes = [line.split("\t")[0] for line in table][1:]
    return [result(f"plots/{urllib.parse.quote(gene, safe='')}.svg") for gene in genes]
