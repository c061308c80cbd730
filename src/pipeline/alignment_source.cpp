#include "mcsplicer/count/count_locus.hpp"
#include "mcsplicer/pipeline/locus_source.hpp"
#include "mcsplicer/pipeline/progress_bar.hpp"
#include "mcsplicer/reads/snapping.hpp"

namespace mcsplicer {
namespace {

class AlignmentSource : public LocusSource {
public:
    AlignmentSource(const Cohort& cohort, Sample& sample, ReadsWatcher watcher)
        : cohort_(cohort),
          reader_(cohort.read_alignments(sample, cohort.selection.loci)),
          bar_(sample.name),
          watcher_(std::move(watcher)) {}

    Job next() override {
        std::optional<LocusReads> reads = reader_.next();
        if (!reads) return {};
        bar_.show(reader_.file());
        if (reader_.library().long_reads && !cohort_.extensions.empty()) snap_to_cohort(*reads);
        if (watcher_) watcher_(*reads, reader_.library());
        return [this, held = std::move(*reads)] {
            return count_locus(held, cohort_.map.loci[held.locus], reader_.library(),
                               extensions(held));
        };
    }

    [[nodiscard]] SampleFacts facts() const override { return reader_.facts(); }
    [[nodiscard]] DiscoveryOptions discovery() const override { return cohort_.options.discovery; }

private:
    // The cohort's new junctions may lie a few bases from those that this sample's reads chose.
    void snap_to_cohort(LocusReads& reads) const {
        std::vector<Gene> genes;
        for (const Gene& gene : cohort_.map.loci[reads.locus].genes) {
            genes.push_back(extended(gene, cohort_.extensions[reads.locus][genes.size()]));
        }
        snap_junctions(reads, genes);
    }

    [[nodiscard]] std::vector<Extension> extensions(const LocusReads& reads) const {
        if (!cohort_.extensions.empty()) return cohort_.extensions[reads.locus];
        const Locus& locus = cohort_.map.loci[reads.locus];
        const DiscoveryOptions& options = cohort_.options.discovery;
        if ((reads.fragments.empty() || options.annotated_only) && !needs_strands(locus)) {
            return std::vector<Extension>(locus.genes.size());
        }
        const Library& library = reader_.library();
        LocusDiscovery discovery(locus, options, 1);
        discovery.add(gather_evidence(reads, locus, library.strandedness, library.long_reads));
        return discovery.finish();
    }

    const Cohort& cohort_;
    SampleReader reader_;
    ProgressBar bar_;
    ReadsWatcher watcher_;
};

}  // namespace

std::unique_ptr<LocusSource> alignment_source(const Cohort& cohort, Sample& sample,
                                              ReadsWatcher watcher) {
    return std::make_unique<AlignmentSource>(cohort, sample, std::move(watcher));
}

}  // namespace mcsplicer
