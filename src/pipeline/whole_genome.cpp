#include "mcsplicer/pipeline/whole_genome.hpp"

#include <fmt/format.h>

#include "mcsplicer/annotation/contig_names.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/discovery/junction_strands.hpp"
#include "mcsplicer/discovery/new_genes.hpp"
#include "mcsplicer/pipeline/evidence_store.hpp"
#include "mcsplicer/pipeline/progress_bar.hpp"
#include "mcsplicer/sequence/genome_fit.hpp"

namespace mcsplicer {
namespace {

constexpr Position tile_length = Position{1} << 18U;
// Enough to tell a library's strands.
constexpr std::size_t spliced_fragments_to_survey = 20'000;

// Enough for most loci to need no tile of the next batch.
constexpr Position batch_length = 8 * tile_length;

// Those of the contig's loci that reach into the tile.
std::span<const Gene> genes_near(const LocusMap& map, std::size_t contig, Interval tile) {
    if (contig >= map.contigs.size()) return {};
    const std::span loci(&map.loci[map.first_locus[contig]],
                         map.first_locus[contig + 1] - map.first_locus[contig]);
    const auto first = std::ranges::partition_point(
        loci, [&](const Locus& locus) { return locus.near.end <= tile.start; });
    const auto end = std::ranges::partition_point(
        loci, [&](const Locus& locus) { return locus.near.start < tile.end; });
    if (first >= end) return {};
    return {first->genes.begin(), (end - 1)->genes.end()};
}

// Loci that cover every contig of the samples, under the annotation's names. Their genes are
// for telling a library's strands, and for mending long reads' junctions.
LocusMap tile_genome(Cohort& cohort) {
    std::vector<std::string> names = cohort.map.contigs;
    std::vector<Position> lengths(names.size());
    for (Sample& sample : cohort.samples) {
        Lanes lanes = cohort.open_lanes(sample);
        const AlignmentFile& file = lanes.first();
        const std::vector<int> known =
            match_contigs(file.contigs(), names, file.contig_aliases(), cohort.map.contig_aliases)
                .annotation_contig;
        for (std::size_t i = 0; i < known.size(); ++i) {
            const std::size_t at = known[i] < 0 ? names.size() : static_cast<std::size_t>(known[i]);
            if (known[i] < 0) names.push_back(file.contigs()[i]);
            lengths.resize(names.size());
            lengths[at] = std::max(lengths[at], file.contig_lengths()[i]);
        }
        // It refuses an annotation of another genome, as the tiles could not.
        if (!cohort.map.loci.empty())
            const LocusReader fits(std::move(lanes), cohort.map, cohort.options.reading);
    }
    LocusMap tiles{{}, std::move(names), {}, cohort.map.contig_aliases};
    tiles.contig_aliases.resize(tiles.contigs.size());
    for (const Position length : lengths) {
        tiles.first_locus.push_back(tiles.loci.size());
        for (Position start = 0; start == 0 || start < length; start += tile_length) {
            const Interval tile{start, std::clamp(length, start + 1, start + tile_length)};
            tiles.loci.push_back(
                {genes_near(cohort.map, tiles.first_locus.size() - 1, tile), tile, tile});
        }
    }
    tiles.first_locus.push_back(tiles.loci.size());
    return tiles;
}

class GenomeSurvey {
public:
    explicit GenomeSurvey(Cohort& cohort)
        : cohort_(cohort), tiles_(tile_genome(cohort)), store_(tiles_.loci.size()) {
        if (cohort.options.genome.empty()) return;
        genome_.emplace(cohort.options.genome, tiles_.contigs, tiles_.contig_aliases);
        check_genome_fits(*genome_, cohort.annotation.genes);
    }

    void read(Sample& sample) {
        SampleReader reader(cohort_.open_lanes(sample), tiles_, cohort_.options.reading,
                            std::vector<bool>(tiles_.loci.size(), true));
        Library library = reader.library();
        if (!cohort_.options.reading.strandedness && !library.detected)
            library.strandedness = strandedness_by_junctions(sample);
        std::vector<Spool::Piece>& pieces = pieces_.emplace_back(tiles_.loci.size());
        ProgressBar bar(sample.name + ": new genes and sites");
        WorkerPool pool(cohort_.pool_threads(sample));
        while (std::optional<LocusReads> reads = reader.next()) {
            bar.show(reader.file());
            if (reads->fragments.empty()) continue;
            pool.submit([&, held = std::move(*reads)] {
                const Interval land = tiles_.loci[held.locus].territory;
                const Locus tile{{}, land, land};
                Evidence evidence =
                    gather_evidence(held, tile, library.strandedness, library.long_reads);
                std::erase_if(evidence.junctions, [&](const auto& entry) {
                    return !tile.territory.contains(entry.first.start - 1);
                });
                pieces[held.locus] = store_.add(held.locus, evidence);
            });
        }
        pool.wait();
        if (reader.facts().records.of(Fate::outside_genes) > 0) {
            throw DataError(
                fmt::format("{}: reads lie past the length that the header gives their contig; "
                            "mend the LN of its @SQ line",
                            sample.lanes.front().label()));
        }
    }

    std::vector<Gene> new_genes(std::size_t contig) {
        const std::size_t first = tiles_.first_locus[contig];
        const std::size_t end = tiles_.first_locus[contig + 1];
        Evidence whole;
        for (std::size_t tile = first; tile < end; ++tile) {
            store_.replay(tile, tiles_.loci[tile], [&](const Evidence& evidence) {
                if (whole.coverage[0].empty())
                    whole.coverage[0] = Coverage({0, tiles_.loci[end - 1].territory.end});
                whole.add(evidence);
            });
        }
        if (whole.coverage[0].empty()) return {};
        const std::string& name = tiles_.contigs[contig];
        if (genome_) judge_by_motifs(whole, *genome_, name);
        const auto is_before = [](std::string_view a, std::string_view b) {
            return natural_less(a, b);
        };
        const std::vector<Gene>& all = cohort_.annotation.genes;
        const std::span annotated(std::ranges::lower_bound(all, name, is_before, &Gene::contig),
                                  std::ranges::upper_bound(all, name, is_before, &Gene::contig));
        std::vector<Gene> genes = sketch_genes(name, whole, annotated, cohort_.options.discovery);
        for (Gene& gene : genes) gene.contig_aliases = tiles_.contig_aliases[contig];
        return genes;
    }

    // Before the annotation changes.
    void forget_genes() {
        for (Locus& tile : tiles_.loci) tile.genes = {};
    }

    // In the cohort's annotation as it now is.
    void find_sites(const std::vector<bool>& wanted) {
        const LocusMap& map = cohort_.map;
        std::map<std::string_view, std::size_t> contig_called;
        for (std::size_t contig = 0; contig < contigs(); ++contig)
            contig_called.emplace(tiles_.contigs[contig], contig);
        std::map<std::pair<std::size_t, Position>, std::vector<std::size_t>> by_place;
        for (std::size_t locus = 0; locus < map.loci.size(); ++locus) {
            const Locus& one = map.loci[locus];
            if (wanted[locus])
                by_place[{contig_called.at(one.genes.front().contig),
                          one.near.start / batch_length}]
                    .push_back(locus);
        }
        cohort_.extensions.resize(map.loci.size());
        WorkerPool pool(cohort_.options.threads);
        for (const auto& batch : by_place)
            pool.submit([this, &batch] { find_sites(batch.first.first, batch.second); });
        pool.wait();
    }

    [[nodiscard]] std::size_t contigs() const { return tiles_.contigs.size(); }

private:
    // Of loci on one contig.
    void find_sites(std::size_t contig, std::span<const std::size_t> loci) {
        const std::vector<Locus>& all = cohort_.map.loci;
        std::vector<LocusDiscovery> discoveries;
        discoveries.reserve(loci.size());
        for (const std::size_t locus : loci)
            discoveries.emplace_back(all[locus], cohort_.options.discovery,
                                     static_cast<int>(pieces_.size()));
        const auto tile_at = [&](Position base) {
            return std::min(
                tiles_.first_locus[contig + 1] - 1,
                tiles_.first_locus[contig] + static_cast<std::size_t>(base / tile_length));
        };
        const std::size_t first = tile_at(all[loci.front()].territory.start);
        const std::size_t last = tile_at(all[loci.back()].territory.end - 1);
        for (const std::vector<Spool::Piece>& pieces : pieces_) {
            std::vector<Evidence> tiles;
            for (std::size_t tile = first; tile <= last; ++tile) {
                if (pieces[tile].size > 0)
                    tiles.push_back(store_.get(pieces[tile], tiles_.loci[tile]));
            }
            for (std::size_t i = 0; i < loci.size(); ++i) {
                if (std::optional<Evidence> evidence = cut_evidence(tiles, all[loci[i]]))
                    discoveries[i].add(std::move(*evidence));
            }
        }
        for (std::size_t i = 0; i < loci.size(); ++i)
            cohort_.extensions[loci[i]] = discoveries[i].finish();
    }

    Strandedness strandedness_by_junctions(Sample& sample) {
        LocusReader reader(cohort_.open_lanes(sample), tiles_, cohort_.options.reading);
        StrandSurvey survey;
        while (survey.fragments() < spliced_fragments_to_survey) {
            const std::optional<LocusReads> reads = reader.next();
            if (!reads) break;
            const auto contig = std::ranges::upper_bound(tiles_.first_locus, reads->locus) - 1 -
                                tiles_.first_locus.begin();
            survey.add(*reads, genome_ ? &*genome_ : nullptr,
                       tiles_.contigs[static_cast<std::size_t>(contig)]);
        }
        if (const std::optional<Strandedness> told = survey.strandedness()) return *told;
        if (survey.fragments() > 0) {
            log::warn(
                fmt::format("{}: the reads have no XS or ts tags, so new genes have no strand; "
                            "give --genome, or --strandedness if the library is stranded",
                            sample.lanes.front().label()));
        }
        return Strandedness::unstranded;
    }

    Cohort& cohort_;
    LocusMap tiles_;
    EvidenceStore store_;
    std::vector<std::vector<Spool::Piece>> pieces_;  // of each sample, on each tile
    std::optional<Genome> genome_;
};

}  // namespace

void find_genes_and_sites(Cohort& cohort) {
    std::optional<GenomeSurvey> survey;
    std::vector<Gene> genes;
    if (!cohort.options.discovery.annotated_only) {
        survey.emplace(cohort);
        for (Sample& sample : cohort.samples) survey->read(sample);
        for (std::size_t contig = 0; contig < survey->contigs(); ++contig)
            std::ranges::move(survey->new_genes(contig), std::back_inserter(genes));
        survey->forget_genes();
    }
    std::ranges::move(cohort.annotation.genes, std::back_inserter(genes));
    std::ranges::sort(genes, comes_before);
    cohort.use_annotation({std::move(genes)});
    if (cohort.annotation.genes.empty()) return;
    const std::vector<bool> wanted = loci_with_heads(cohort);
    survey ? survey->find_sites(wanted) : discover_together(cohort, wanted);
}

}  // namespace mcsplicer
