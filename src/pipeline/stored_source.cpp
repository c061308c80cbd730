#include "mcsplicer/count/counts_codec.hpp"
#include "mcsplicer/pipeline/locus_source.hpp"

namespace mcsplicer {
namespace {

class StoredSource : public LocusSource {
public:
    StoredSource(const Cohort& cohort, const StoredSample& sample)
        : cohort_(cohort), sample_(sample), loci_(sample.loci()) {}

    Job next() override {
        if (done_ == loci_.size()) return {};
        return [this, piece = sample_.pieces[loci_[done_++]]] {
            LocusCounts counts = decode_locus(cohort_.stored.spool.get(piece), cohort_.map);
            counts.mark_foreign(sample_.facts.library.strandedness != Strandedness::unstranded);
            return counts;
        };
    }

    [[nodiscard]] SampleFacts facts() const override { return sample_.facts; }
    [[nodiscard]] DiscoveryOptions discovery() const override { return sample_.discovery; }

private:
    const Cohort& cohort_;
    const StoredSample& sample_;
    std::vector<std::size_t> loci_;
    std::size_t done_ = 0;
};

}  // namespace

std::unique_ptr<LocusSource> stored_source(const Cohort& cohort, const StoredSample& sample) {
    return std::make_unique<StoredSource>(cohort, sample);
}

}  // namespace mcsplicer
