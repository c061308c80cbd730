#include "mcsplicer/pipeline/sample_counts.hpp"

#include "mcsplicer/count/counts_codec.hpp"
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

std::unique_ptr<LocusSource> source_of(const Cohort& cohort, Sample& sample,
                                       const ReadsWatcher& watcher) {
    const auto index = static_cast<std::size_t>(&sample - cohort.samples.data());
    if (!watcher && index < cohort.stored.samples.size() && cohort.stored.samples[index])
        return stored_source(cohort, *cohort.stored.samples[index]);
    return sample.is_counts() ? counts_source(cohort, sample)
                              : alignment_source(cohort, sample, watcher);
}

LocusCounts with_paths(const Cohort& cohort, LocusCounts counts) {
    for (CountedGene& gene : counts.genes) {
        if (!cohort.paths.empty()) gene.paths = cohort.paths[cohort.index_of(*gene.gene)];
    }
    return counts;
}

}  // namespace

CountedSample count_sample(const Cohort& cohort, Sample& sample, const CountsVisitor& visitor) {
    const std::unique_ptr<LocusSource> source = source_of(cohort, sample, visitor.reads);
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
        pool.submit(
            [&cohort, &counts, job = source->next()] { counts = with_paths(cohort, job()); });
    pool.wait();
    visitor.head(head, early.library, pool);
    for (LocusCounts& counts : head) pool.submit([&] { visit(std::move(counts)); });
    while (LocusSource::Job job = source->next()) {
        pool.submit([&, held = std::move(job)] { visit(with_paths(cohort, held())); });
    }
    pool.wait();

    CountedSample counted{source->facts(), source->discovery()};
    std::size_t genes = 0;
    for (std::size_t l = 0; l < totals.size(); ++l) {
        const LocusTotals& locus = totals[l];
        if (std::ranges::any_of(cohort.map.loci[l].genes, &Gene::is_annotated))
            counted.near_annotated.add(locus.fragments);
        counted.fragments.add(locus.fragments);
        counted.sites += locus.sites;
        genes += locus.genes;
    }
    counted.whole = genes == cohort.annotation.genes.size();
    return counted;
}

CountedSample store_counts(Cohort& cohort, Sample& sample) {
    StoredSample stored;
    stored.pieces.resize(cohort.map.loci.size());
    CountedSample counted = count_sample(
        cohort, sample,
        {[&](const std::vector<LocusCounts>& head, const Library&, WorkerPool&) {
             for (const LocusCounts& counts : head) stored.head.push_back(counts.locus);
         },
         [&](const LocusCounts& counts) {
             stored.pieces[counts.locus] = cohort.stored.spool.put(encode_locus(counts));
         }});
    stored.facts = counted.facts;
    stored.discovery = counted.discovery;
    cohort.stored.samples.resize(cohort.samples.size());
    if (!counted.facts.exons_only)
        cohort.stored.samples[static_cast<std::size_t>(&sample - cohort.samples.data())] =
            std::move(stored);
    return counted;
}

}  // namespace mcsplicer
