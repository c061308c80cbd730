#include "mcsplicer/commands/assemble.hpp"

#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/estimate/bias_learning.hpp"
#include "mcsplicer/pipeline/assembled_cohort.hpp"
#include "mcsplicer/pipeline/cohort_paths.hpp"
#include "mcsplicer/pipeline/output_guard.hpp"
#include "mcsplicer/pipeline/sample_counts.hpp"
#include "mcsplicer/pipeline/whole_genome.hpp"
#include "mcsplicer/tables/abundance_rows.hpp"
#include "mcsplicer/tables/quant_rows.hpp"
#include "mcsplicer/tables/spooled_table.hpp"

namespace mcsplicer {
namespace {

// What each of the cohort's genes is written as. Also sets the cohort's paths.
std::vector<std::vector<NamedGene>> assemble_genes(Cohort& cohort, const TranscriptChoice& choice) {
    const std::vector<Gene>& genes = cohort.annotation.genes;
    std::vector<std::vector<AssembledTranscript>> found(genes.size());
    find_paths_together(cohort, [&](const CountedGene& gene, const LibraryBias& bias,
                                    const std::vector<FoundPath>& paths) {
        add_transcripts(assemble_transcripts(*gene.gene, paths, bias),
                        found[cohort.index_of(*gene.gene)]);
    });
    std::vector<std::vector<NamedGene>> named(genes.size());
    for (std::size_t l = 0; l < cohort.map.loci.size(); ++l) {
        const std::span<const Gene> locus = cohort.map.loci[l].genes;
        for (std::size_t g = 0; g < locus.size(); ++g) {
            if (!cohort.is_selected(locus[g])) continue;
            const std::size_t index = cohort.index_of(locus[g]);
            named[index] = name_transcripts(locus[g], std::move(found[index]), locus, choice);
            const Strand told = cohort.extensions[l][g].strand;
            for (NamedGene& one : named[index])
                one.gene.strand = told == Strand::unknown ? one.gene.strand : told;
        }
    }
    drop_repeated_ids(named);
    return named;
}

void write_transcripts(const std::vector<std::vector<NamedGene>>& named, OutputFile& file) {
    std::vector<const NamedGene*> contig;
    std::array<std::size_t, 2> written{};  // annotated, and new
    for (const std::vector<NamedGene>& genes : named) {
        for (const NamedGene& gene : genes) {
            if (!contig.empty() && contig.front()->gene.contig != gene.gene.contig)
                file.write(assembled_gtf(std::exchange(contig, {})));
            contig.push_back(&gene);
            for (const NamedTranscript& one : gene.transcripts)
                ++written[one.class_code == '=' ? 0 : 1];
        }
    }
    file.write(assembled_gtf(contig));
    log::info(fmt::format("{} annotated transcripts and {} new ones", written[0], written[1]));
    if (written[0] + written[1] == 0)
        log::warn("the reads show no transcript, so the GTF is empty");
}

void measure_abundance(const Cohort& cohort, Sample& sample,
                       const std::vector<std::vector<NamedGene>>& named, SpooledTable& table) {
    LibraryBias bias;
    std::vector<double> molecules(cohort.map.loci.size());
    const CountedSample counted = count_sample(
        cohort, sample,
        {[&](const auto& head, const Library& library, WorkerPool& pool) {
             bias = learn_bias(head, library, pool);
         },
         [&](const LocusCounts& counts) {
             std::string rows;
             for (const CountedGene& gene : counts.genes) {
                 const std::vector<NamedGene>& parts = named[cohort.index_of(*gene.gene)];
                 const std::vector<Abundance> found =
                     estimate_abundance(gene, bias, transcripts_of(parts));
                 for (const Abundance& one : found) molecules[counts.locus] += one.molecules;
                 rows += abundance_rows(sample.name, parts, found);
             }
             table.put(counts.locus, rows);
         }});
    const double total = std::accumulate(molecules.begin(), molecules.end(), 1e-300);
    table.end_sample([&](std::string& rows) {
        scale_column(rows, abundance_tpm_column, counted.whole ? 1e6 / total : unknown);
    });
}

}  // namespace

void run_assemble(const AssembleOptions& options) {
    InputOptions input = options.input;
    if (input.annotation.empty() && (options.choice.keep_annotation ||
                                     input.discovery.annotated_only || !input.genes.empty())) {
        throw UsageError(
            "--keep-annotation, --annotated-only and --gene need an annotation; give one with -a");
    }
    refuse_clashing_paths(input.paths(), {options.output, options.abundance});
    refuse_replacing("-o", options.output, {Content::counts, Content::annotation});
    refuse_replacing("--abundance", options.abundance,
                     {Content::counts, Content::annotation, Content::cohort_gtf});
    OutputFile file(options.output);
    input.names_may_collide = options.abundance.empty();
    const std::vector<std::string> regions =
        std::exchange(input.regions, {});  // they may hold only new genes
    Cohort cohort(std::move(input));
    cohort.options.regions = regions;
    refuse_counts_files(cohort.samples, "assemble");
    for (Sample& sample : cohort.samples) sample.make_rereadable();
    find_genes_and_sites(cohort);

    std::optional<SpooledTable> abundance;
    if (!options.abundance.empty())
        abundance.emplace(options.abundance, abundance_header(), cohort.map.loci.size());
    std::vector<std::vector<NamedGene>> named;
    if (!cohort.annotation.genes.empty()) {
        store_all_counts(cohort, Review::now);
        named = assemble_genes(cohort, options.choice);
        for (Sample& sample : cohort.samples) {
            if (abundance) measure_abundance(cohort, sample, named, *abundance);
        }
    }
    if (abundance) abundance->write();
    write_transcripts(named, file);
    file.commit();
    if (abundance) abundance->commit();
    if (options.cohort.empty()) return;
    OutputFile for_quant(options.cohort);
    write_assembled_cohort(cohort, named, for_quant);
    for_quant.commit();
}

}  // namespace mcsplicer
