#include "mcsplicer/pipeline/cohort.hpp"

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/pipeline/evidence_store.hpp"
#include "mcsplicer/pipeline/locus_source.hpp"
#include "mcsplicer/pipeline/progress_bar.hpp"

namespace mcsplicer {
namespace {

LocusMap map_annotation(const Annotation& annotation, const std::string& path) {
    try {
        return map_loci(annotation.genes);
    } catch (const DataError& error) {
        throw DataError(path + ": " + error.what());
    }
}

void store_evidence(const Cohort& cohort, Sample& sample, const std::vector<bool>& wanted,
                    EvidenceStore& store) {
    SampleReader reader = cohort.read_alignments(sample, wanted);
    const Library library = reader.library();
    ProgressBar bar(sample.name + ": new sites");
    WorkerPool pool(cohort.pool_threads(sample));
    while (std::optional<LocusReads> reads = reader.next()) {
        bar.show(reader.file());
        if (reads->fragments.empty() || !wanted[reads->locus]) continue;
        pool.submit([&, held = std::move(*reads)] {
            const Locus& locus = cohort.map.loci[held.locus];
            store.add(held.locus,
                      gather_evidence(held, locus, library.strandedness, library.long_reads));
        });
    }
    pool.wait();
}

bool has_anything_to_find(const Cohort& cohort) {
    return !cohort.options.discovery.annotated_only ||
           std::ranges::any_of(cohort.map.loci, needs_strands);
}

}  // namespace

Cohort::Cohort(InputOptions input_options, std::optional<Annotation> genes)
    : options(std::move(input_options)), samples(group_samples(options)) {
    if (!options.genome.empty()) cram_genome = std::make_unique<CramGenome>(options.genome);
    if (!options.annotation.empty())
        use_annotation(genes ? std::move(*genes) : read_annotation(options.annotation));
}

void Cohort::use_annotation(Annotation genes) {
    annotation = std::move(genes);
    map = map_annotation(annotation, options.annotation);
    selection = select_genes(annotation.genes, map, options.genes, options.regions);
}

Lanes Cohort::open_lanes(Sample& sample) const {
    Decoding decoding{.threads = decompression_threads(), .cache = options.cache};
    if (cram_genome)
        decoding.reference = std::bind_front(&CramGenome::reference_for, cram_genome.get());
    return {sample.open(), decoding};
}

SampleReader Cohort::read_alignments(Sample& sample, const std::vector<bool>& wanted) const {
    return {open_lanes(sample), map, options.reading, wanted};
}

void discover_together(Cohort& cohort, const std::vector<bool>& wanted) {
    EvidenceStore store(cohort.map.loci.size());
    const bool reads = has_anything_to_find(cohort);
    int samples = 0;
    for (Sample& sample : cohort.samples) {
        if (sample.is_counts()) continue;
        if (reads) store_evidence(cohort, sample, wanted, store);
        ++samples;
    }
    cohort.extensions.resize(cohort.map.loci.size());
    WorkerPool(cohort.options.threads).for_each(cohort.map.loci.size(), [&](std::size_t index) {
        if (!wanted[index]) return;
        const Locus& locus = cohort.map.loci[index];
        LocusDiscovery discovery(locus, cohort.options.discovery, samples);
        store.replay(index, locus, [&](Evidence evidence) { discovery.add(std::move(evidence)); });
        cohort.extensions[index] = discovery.finish();
    });
}

std::vector<bool> loci_with_heads(Cohort& cohort) {
    std::vector<bool> wanted = cohort.selection.loci;
    for (Sample& sample : cohort.samples) {
        sample.make_rereadable();
        if (cohort.selection.everything) continue;
        if (sample.is_counts()) {
            for (const std::size_t locus : head_of_counts(cohort, sample)) wanted[locus] = true;
            continue;
        }
        SampleReader reader = cohort.read_alignments(sample, cohort.selection.loci);
        for (std::size_t i = 0; i < reader.facts().head_size; ++i)
            wanted[reader.next().value().locus] = true;
    }
    return wanted;
}

void share_sites(Cohort& cohort) {
    if (std::ranges::count(cohort.samples, false, &Sample::is_counts) < 2) return;
    if (has_anything_to_find(cohort)) discover_together(cohort, loci_with_heads(cohort));
}

}  // namespace mcsplicer
