#include "mcsplicer/pipeline/sample_counts.hpp"

#include "mcsplicer/pipeline/locus_source.hpp"

namespace mcsplicer {
namespace {

// What is summed over loci. It is kept for each, so that the order of the sums is not the threads'.
struct LocusTotals {
    FragmentTally fragments;
    std::uint64_t sites = 0;
    std::size_t genes = 0;
};

LocusTotals totals_of(const LocusCounts& counts) {
    LocusTotals totals{counts.fragments};
    for (const CountedGene& gene : counts.genes) {
        if (!gene.selected) continue;
        ++totals.genes;
        totals.sites = hash_step(hash_bytes(gene.gene->id, totals.sites),
                                 static_cast<std::uint64_t>(gene.strand));
        for (const std::vector<Interval>& exons : gene.extension.carriers) {
            for (const Interval& exon : exons) {
                totals.sites =
                    hash_step(hash_step(totals.sites, static_cast<std::uint64_t>(exon.start)),
                              static_cast<std::uint64_t>(exon.end));
            }
        }
    }
    return totals;
}

}  // namespace

CountedSample count_sample(const Cohort& cohort, Sample& sample, const CountsVisitor& visitor) {
    const std::unique_ptr<LocusSource> source =
        sample.is_counts() ? counts_source(cohort, sample)
                           : alignment_source(cohort, sample, visitor.reads);
    std::vector<LocusTotals> totals(cohort.map.loci.size());
    const auto visit = [&](LocusCounts counts) {
        for (CountedGene& gene : counts.genes)
            gene.selected = gene.selected && cohort.is_selected(*gene.gene);
        totals[counts.locus] = totals_of(counts);
        visitor.locus(counts);
    };

    const SampleFacts early = source->facts();
    std::vector<LocusCounts> head(early.head_size);
    WorkerPool pool(cohort.pool_threads(sample));
    for (LocusCounts& counts : head)
        pool.submit([&counts, job = source->next()] { counts = job(); });
    pool.wait();
    visitor.head(head, early.library, pool);
    for (LocusCounts& counts : head) pool.submit([&] { visit(std::move(counts)); });
    while (LocusSource::Job job = source->next()) {
        pool.submit([&visit, held = std::move(job)] { visit(held()); });
    }
    pool.wait();

    CountedSample counted{source->facts(), source->discovery()};
    std::size_t genes = 0;
    for (const LocusTotals& locus : totals) {
        counted.fragments.add(locus.fragments);
        counted.sites += locus.sites;
        genes += locus.genes;
    }
    counted.whole = genes == cohort.annotation.genes.size();
    return counted;
}

}  // namespace mcsplicer
