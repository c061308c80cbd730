"""The usage, events and isoform shares that follow from the shares of a gene's transcripts."""
from collections.abc import Iterator
from pathlib import Path

from .genes import Exons, Gene, introns, length

Site = tuple[int, str]  # the exon's own first or last base, and donor or acceptor
Event = tuple[str, tuple[int, ...]]

HEADER = ("gene_id\tchrom\tposition\tstrand\ttype\tusage\tfraction\tconsidered"
          "\tevent\tcoordinates\tfragments_per_kb\n")


def splice_sites(exons: Exons, strand: str) -> set[Site]:
    left, right = ("donor", "acceptor") if strand == "+" else ("acceptor", "donor")
    return {site for a, b in introns(exons) for site in ((a, left), (b, right))}


def event_at(a: int, b: int, others: list[Exons], plus: bool) -> tuple[Site, Event] | None:
    """The event of the junction from a to b, if all other transcripts take one simple route."""
    routes = {tuple(j for j in introns(c) if j[1] > a and j[0] < b) for c in others}
    if len(routes) != 1 or any(c[0][0] > a or c[-1][1] < b for c in others):
        return None
    route = routes.pop()
    if not route:
        return (a if plus else b, "donor"), ("IR", (a, b))
    if len(route) == 2 and route[0][0] == a and route[1][1] == b:
        first, last = route[0][1], route[1][0]
        return (first if plus else last, "acceptor"), ("ES", (a, first, last, b))
    if len(route) > 1:
        return None
    left, right = route[0]
    if left == a and right < b and all(any(s == right and e >= b for s, e in c) for c in others):
        return (((right, "acceptor"), ("A3", (a, right, b))) if plus
                else ((b, "donor"), ("A5", (a, right, b))))
    if right == b and left > a and all(any(e == left and s <= a for s, e in c) for c in others):
        return (((a, "donor"), ("A5", (a, left, b))) if plus
                else ((left, "acceptor"), ("A3", (a, left, b))))
    return None


def simple_events(gene: Gene) -> dict[Site, Event]:
    """By each event's first point of choice, whose usage is PSI for ES and A3, else 1 - PSI."""
    chains = [gene.transcripts[t] for t in gene.share]
    found = (event_at(a, b, [c for c in chains if (a, b) not in introns(c)], gene.strand == "+")
             for a, b in {j for c in chains for j in introns(c)})
    return dict(event for event in found if event)


def considers(exons: Exons, site: Site, strand: str) -> bool:
    """Whether a transcript has the choice: in an exon at a donor, in an intron at an acceptor."""
    position, kind = site
    if kind == "donor":
        return any(start <= position <= end for start, end in exons)
    return any(a < position <= b if strand == "+" else a <= position < b
               for a, b in introns(exons))


def site_shares(gene: Gene) -> Iterator[tuple[Site, float, float]]:
    """Each site in order, with the shares of the molecules that use it and that have the choice."""
    fraction = {site: 0.0 for e in gene.transcripts.values()
                for site in splice_sites(e, gene.strand)}
    for name, share in gene.share.items():
        for site in splice_sites(gene.transcripts[name], gene.strand):
            fraction[site] += share
    for site, value in sorted(fraction.items()):
        yield site, value, sum(s for t, s in gene.share.items()
                               if considers(gene.transcripts[t], site, gene.strand))


def usage_rows(gene: Gene, fragments: int) -> Iterator[str]:
    events = simple_events(gene)
    per_kb = 1000 * fragments / sum(s * length(gene.transcripts[t]) for t, s in gene.share.items())
    for site, value, considered in site_shares(gene):
        usage = f"{value / considered:.6f}" if considered else "NA"
        event, coordinates = events.get(site, (".", ()))
        yield (f"{gene.id}\t{gene.chrom}\t{site[0]}\t{gene.strand}\t{site[1]}\t{usage}"
               f"\t{value:.6f}\t{considered:.6f}\t{event}"
               f"\t{','.join(map(str, coordinates)) or '.'}\t{per_kb:.0f}\n")


def write_isoforms(path: Path, genes: list[Gene]) -> None:
    with open(path, "w") as out:
        out.write("gene_id\tstrand\ttranscript_id\tshare\n")
        out.writelines(f"{g.id}\t{g.strand}\t{t}\t{g.share.get(t, 0):.6f}\n"
                       for g in genes for t in g.transcripts)


def write_known(folder: Path, genes: list[Gene], amounts: dict[str, float]) -> None:
    """truth.tsv and isoforms.tsv from transcripts' amounts, known or estimated."""
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "truth.tsv", "w") as out:
        out.write(HEADER)
        for gene in genes:
            total = sum(amounts.get(t, 0) for t in gene.transcripts)
            gene.share = {t: amounts[t] / total for t in gene.transcripts if amounts.get(t)}
            if gene.share:
                out.writelines(usage_rows(gene, 0))
    write_isoforms(folder / "isoforms.tsv", genes)
