#include "mcsplicer/pipeline/cohort.hpp"

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/count/count_locus.hpp"
#include "mcsplicer/pipeline/progress_bar.hpp"
#include "mcsplicer/pipeline/sample_review.hpp"

namespace mcsplicer {
namespace {

// Every sample's evidence on every locus, on disk. Each record begins with the place of the
// locus's record before it, so memory holds one place for each locus however many samples there
// are.
class EvidenceStore {
public:
    explicit EvidenceStore(std::size_t loci) : latest_(loci) {}

    void add(std::size_t locus, const Evidence& evidence) {
        Packer out;
        out.natural(latest_[locus].offset);
        out.natural(latest_[locus].size);
        write_evidence(evidence, out);
        latest_[locus] = spool_.put(out.bytes());
    }

    void replay(std::size_t index, const Locus& locus, LocusDiscovery& discovery) {
        for (Spool::Piece piece = latest_[index]; piece.size > 0;) {
            const std::string bytes = spool_.get(piece);
            Unpacker in(bytes);
            piece = {in.natural(), in.natural()};
            discovery.add(read_evidence(in, locus));
        }
    }

private:
    Spool spool_;
    std::vector<Spool::Piece> latest_;
};

LocusMap map_annotation(const Annotation& annotation, const std::string& path) {
    try {
        return map_loci(annotation.genes);
    } catch (const DataError& error) {
        throw DataError(path + ": " + error.what());
    }
}

void store_evidence(const Cohort& cohort, Sample& sample, const std::vector<bool>& wanted,
                    bool review, EvidenceStore& store) {
    SampleReader reader = cohort.read_alignments(sample, wanted);
    const Library library = reader.library();
    std::vector<FragmentTally> tallies(cohort.map.loci.size());
    ProgressBar bar(sample.name + ": new sites");
    WorkerPool pool(cohort.pool_threads(sample));
    while (std::optional<LocusReads> reads = reader.next()) {
        bar.show(reader.file());
        if (reads->fragments.empty()) continue;
        pool.submit([&, held = std::move(*reads)] {
            const Locus& locus = cohort.map.loci[held.locus];
            if (review) tallies[held.locus] = survey_locus(held, locus);
            if (!wanted[held.locus]) return;
            store.add(held.locus,
                      gather_evidence(held, locus, library.strandedness, library.long_reads));
        });
    }
    pool.wait();
    CountedSample counted{reader.facts(), cohort.options.discovery};
    for (const FragmentTally& tally : tallies) counted.fragments.add(tally);
    if (review) review_sample(cohort, sample, counted);
}

}  // namespace

Cohort::Cohort(InputOptions input_options)
    : options(std::move(input_options)),
      samples(group_samples(options)),
      annotation(read_annotation(options.annotation)),
      map(map_annotation(annotation, options.annotation)),
      selection(select_genes(annotation.genes, map, options.genes, options.regions)) {}

SampleReader Cohort::read_alignments(Sample& sample, const std::vector<bool>& wanted) const {
    return {Lanes(sample.open(), decompression_threads()), map, options.reading, wanted};
}

void discover_together(Cohort& cohort, const std::vector<bool>& wanted, bool review) {
    EvidenceStore store(cohort.map.loci.size());
    int samples = 0;
    for (Sample& sample : cohort.samples) {
        if (sample.is_counts()) continue;
        store_evidence(cohort, sample, wanted, review, store);
        ++samples;
    }
    cohort.extensions.resize(cohort.map.loci.size());
    WorkerPool(cohort.options.threads).for_each(cohort.map.loci.size(), [&](std::size_t index) {
        if (!wanted[index]) return;
        const Locus& locus = cohort.map.loci[index];
        LocusDiscovery discovery(locus, cohort.options.discovery, samples);
        store.replay(index, locus, discovery);
        cohort.extensions[index] = discovery.finish();
    });
}

void share_sites(Cohort& cohort) {
    if (std::ranges::count(cohort.samples, false, &Sample::is_counts) < 2) return;
    if (cohort.options.discovery.annotated_only &&
        std::ranges::none_of(cohort.map.loci, needs_strands))
        return;
    std::vector<bool> wanted = cohort.selection.loci;
    for (Sample& sample : cohort.samples) {
        for (Input& lane : sample.lanes) lane.make_rereadable();
        if (cohort.selection.everything || sample.is_counts()) continue;
        // The heads need the sites that a full run gives them, or the profiles would differ.
        SampleReader reader = cohort.read_alignments(sample, cohort.selection.loci);
        for (std::size_t i = 0; i < reader.facts().head_size; ++i)
            wanted[reader.next().value().locus] = true;
    }
    discover_together(cohort, wanted, false);
}

}  // namespace mcsplicer
