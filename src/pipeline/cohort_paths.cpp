#include "mcsplicer/pipeline/cohort_paths.hpp"

#include <numeric>
#include <utility>

#include "mcsplicer/core/log.hpp"
#include "mcsplicer/count/counts_codec.hpp"
#include "mcsplicer/count/pooled_counts.hpp"
#include "mcsplicer/estimate/bias_learning.hpp"
#include "mcsplicer/estimate/estimate.hpp"
#include "mcsplicer/pipeline/locus_source.hpp"
#include "mcsplicer/pipeline/sample_counts.hpp"
#include "mcsplicer/pipeline/sample_review.hpp"

namespace mcsplicer {
namespace {

// The samples with one kind of read, as if they were one sample.
class SamplePool {
public:
    SamplePool(const Cohort& cohort, bool long_reads) : cohort_(cohort) {
        for (const std::optional<StoredSample>& sample : cohort.stored.samples) {
            if (sample && sample->facts.library.long_reads == long_reads && !sample->head.empty())
                samples_.push_back(&*sample);
        }
    }

    [[nodiscard]] bool empty() const { return samples_.empty(); }

    // That of the sample with the median read length.
    [[nodiscard]] Library library() const {
        std::vector<Library> all;
        all.reserve(samples_.size());
        for (const StoredSample* sample : samples_) all.push_back(sample->facts.library);
        std::ranges::sort(all, {}, [](const Library& one) {
            return std::pair(one.read_length, one.paired_share);
        });
        return all[all.size() / 2];
    }

    // The loci that are in the most samples' heads, which no selection changes.
    [[nodiscard]] std::vector<std::size_t> head() const {
        constexpr std::size_t most_loci = 600;
        const std::vector<std::size_t> votes = heads_with_each_locus();
        std::vector<std::size_t> loci;
        const std::size_t most = std::ranges::max(votes);
        for (std::size_t locus = 0; locus < votes.size() && loci.size() < most_loci; ++locus) {
            if (votes[locus] == most) loci.push_back(locus);
        }
        return loci;
    }

    // Without genes if no sample was counted there.
    [[nodiscard]] LocusCounts counts(std::size_t locus) const {
        LocusCounts sum;
        std::vector<PooledCounts> pools;
        bool stranded = true;
        for (const StoredSample* sample : samples_) {
            stranded = stranded && sample->facts.library.strandedness != Strandedness::unstranded;
            if (sample->pieces[locus].size == 0) continue;
            LocusCounts one =
                decode_locus(cohort_.stored.spool.get(sample->pieces[locus]), cohort_.map);
            pools.resize(one.genes.size());
            for (std::size_t g = 0; g < pools.size(); ++g) {
                if (sum.genes.empty() || sum.genes[g].extension == one.genes[g].extension)
                    pools[g].add(one.genes[g].counts);
            }
            if (sum.genes.empty()) sum = std::move(one);
        }
        for (std::size_t g = 0; g < pools.size(); ++g) {
            sum.genes[g].counts = pools[g].total();
            sum.genes[g].paths = {};
        }
        sum.mark_foreign(stranded);
        return sum;
    }

private:
    [[nodiscard]] std::vector<std::size_t> heads_with_each_locus() const {
        std::vector<std::size_t> votes(cohort_.map.loci.size());
        for (const StoredSample* sample : samples_) {
            for (const std::size_t locus : sample->head) ++votes[locus];
        }
        return votes;
    }

    const Cohort& cohort_;
    std::vector<const StoredSample*> samples_;
};

// Of a path that both kinds of read show, the higher confidence stays.
void add_paths(std::vector<CohortPath> more, std::vector<CohortPath>& paths) {
    std::ranges::move(more, std::back_inserter(paths));
    std::sort(paths.begin(), paths.end(), std::greater{});
    const auto same = [](const CohortPath& a, const CohortPath& b) { return a.exons == b.exons; };
    paths.erase(std::unique(paths.begin(), paths.end(), same), paths.end());
    std::ranges::reverse(paths);
}

}  // namespace

void store_all_counts(Cohort& cohort, Review review) {
    // A head is counted in every sample, or its paths would depend on the selection.
    const std::vector<bool> selected =
        std::exchange(cohort.selection.loci, loci_with_heads(cohort));
    std::optional<std::uint64_t> sites;
    for (Sample& sample : cohort.samples) {
        const CountedSample counted = store_counts(cohort, sample);
        if (review == Review::now) review_sample(cohort, sample, counted);
        const std::uint64_t own = counted.sites;
        if (sites.value_or(own) != own)
            refuse_different_sites(cohort.samples.front().lanes.front().path(),
                                   sample.lanes.front().path());
        sites = own;
    }
    cohort.selection.loci = selected;
}

void find_paths_together(Cohort& cohort, const PathsVisitor& visit) {
    cohort.paths.assign(cohort.annotation.genes.size(), {});
    for (const bool long_reads : {false, true}) {
        const SamplePool samples(cohort, long_reads);
        if (samples.empty()) continue;
        const std::vector<std::size_t> head_loci = samples.head();
        std::vector<LocusCounts> head(head_loci.size());
        WorkerPool pool(cohort.options.threads);
        pool.for_each(head.size(), [&](std::size_t i) { head[i] = samples.counts(head_loci[i]); });
        const LibraryBias bias = learn_bias(head, samples.library(), pool);
        head.clear();
        const std::size_t loci = cohort.map.loci.size();
        pool.for_each(loci, [&](std::size_t locus) {
            if (locus % 16 == 0)
                log::progress("paths", static_cast<double>(locus) / static_cast<double>(loci));
            for (const CountedGene& gene : samples.counts(locus).genes) {
                if (is_too_complex(gene.graph)) continue;
                const std::vector<FoundPath> found = find_paths(gene, bias);
                add_paths(as_cohort_paths(found), cohort.paths[cohort.index_of(*gene.gene)]);
                if (visit) visit(gene, bias, found);
            }
        });
    }
    log::clear_progress();
}

void share_sites_and_paths(Cohort& cohort) {
    share_sites(cohort);
    const bool finds_sites = !cohort.options.discovery.annotated_only &&
                             !std::ranges::all_of(cohort.samples, &Sample::is_counts);
    const bool has_paths = std::ranges::any_of(
        cohort.annotation.genes, [](const Gene& gene) { return !gene.paths.empty(); });
    if (cohort.samples.size() < 2 || (has_paths && !finds_sites)) return;
    store_all_counts(cohort, Review::later);
    find_paths_together(cohort);
}

}  // namespace mcsplicer
