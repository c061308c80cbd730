#include "mcsplicer/commands/legacy.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "mcsplicer/annotation/annotation.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/core/worker_pool.hpp"
#include "mcsplicer/legacy/refine.hpp"
#include "mcsplicer/legacy/sigcount.hpp"
#include "mcsplicer/legacy/usage_csv.hpp"

namespace mcsplicer {
namespace {

// Aligners put a few reads' junctions at odd subexon edges; counts made with another GTF, many.
constexpr double notable_impossible_share = 0.02;

// One output file. A gene id on both strands of a contig has both in it.
struct LegacyGeneFile {
    std::string path;
    std::vector<const legacy::RefinedGene*> genes;
    double reads = 0;
    double impossible = 0;
    bool converged = true;
};

std::vector<LegacyGeneFile> plan_gene_files(const legacy::RefinedAnnotation& annotation,
                                            const LegacyEstimateOptions& options) {
    const bool named =
        std::ranges::count(annotation.genes, options.gene, &legacy::RefinedGene::id) > 0;
    if (!named && !options.gene.empty() && options.gene != "all") {
        throw DataError(fmt::format("{}: no gene_id is {}; give one such as {}, or no --gene_id",
                                    options.refined, options.gene, annotation.genes.front().id));
    }
    std::map<std::string, std::vector<const legacy::RefinedGene*>> by_name;
    for (const legacy::RefinedGene& gene : annotation.genes) {
        if (named && gene.id != options.gene) continue;
        const std::string& contig = annotation.tracks[gene.track].contig;
        by_name[legacy::usage_csv_name(contig, gene.id, options.prefix)].push_back(&gene);
    }
    std::vector<LegacyGeneFile> files;
    for (const auto& [name, genes] : by_name) {
        const std::filesystem::path path = std::filesystem::path(options.folder) / name;
        refuse_clashing_paths({options.refined, options.counts}, {path});
        std::error_code problem;
        std::filesystem::create_directories(path.parent_path(), problem);
        if (problem) {
            throw DataError(fmt::format("{}: cannot make the folder: {}; choose another --out_dir",
                                        path.parent_path().string(), problem.message()));
        }
        files.push_back({path, genes});
    }
    return files;
}

void log_gene_files(const std::vector<LegacyGeneFile>& files,
                    const LegacyEstimateOptions& options) {
    double reads = 0;
    double impossible = 0;
    std::vector<std::string> unconverged;
    for (const LegacyGeneFile& file : files) {
        reads += file.reads;
        impossible += file.impossible;
        if (!file.converged) unconverged.push_back(file.genes.front()->id);
    }
    if (impossible > notable_impossible_share * (reads + impossible)) {
        log::warn(
            fmt::format("{}: {:.0f} of {:.0f} reads splice where no exon starts or ends, and are "
                        "left out; were they counted with {}?",
                        options.counts, impossible, reads + impossible, options.refined));
    }
    if (reads == 0) log::warn(fmt::format("{}: no reads, so every usage is NA", options.counts));
    if (!unconverged.empty()) log::warn("the fit did not converge for " + first_few(unconverged));
    log::info(fmt::format("wrote {} file{} under {}, from {:.0f} reads", files.size(),
                          files.size() == 1 ? "" : "s", options.folder, reads));
}

}  // namespace

void run_legacy_refine(const LegacyRefineOptions& options) {
    const std::string path = options.prefix + ".gtf";
    refuse_clashing_paths({options.annotation}, {path});
    OutputFile file(path);
    const std::size_t subexons =
        legacy::write_refined_gtf(read_annotation(options.annotation, ShortGaps::keep).genes, file);
    file.commit();
    log::info(fmt::format("wrote {} subexons to {}", subexons, path));
}

void run_legacy_sigcount(const LegacySigcountOptions& options) {
    const std::string path = options.prefix + ".cnt";
    refuse_clashing_paths({options.reads, options.refined}, {path});
    OutputFile file(path);
    AlignmentFile alignments(InputFile(options.reads), {.short_gaps = ShortGaps::keep});
    const legacy::SignatureFile counted = legacy::count_signatures(
        alignments, legacy::read_refined_gtf(options.refined), options.unpaired);
    file.write(legacy::format_signature_file(counted));
    file.commit();
    if (counted.counts.empty()) {
        log::warn(fmt::format("{}: no read lies in the subexons of {}; are they of one genome?",
                              alignments.path(), options.refined));
    }
    log::info(fmt::format("wrote {} signatures to {}", counted.counts.size(), path));
}

void run_legacy_estimate(const LegacyEstimateOptions& options) {
    const legacy::RefinedAnnotation annotation = legacy::read_refined_gtf(options.refined);
    const legacy::SignatureCounts counts =
        legacy::read_signature_counts(options.counts, annotation);
    const legacy::GeneFitter fitter(annotation, counts);
    std::vector<LegacyGeneFile> files = plan_gene_files(annotation, options);
    WorkerPool(options.threads).for_each(files.size(), [&](std::size_t index) {
        LegacyGeneFile& planned = files[index];
        OutputFile file(planned.path);
        file.write(legacy::usage_csv_header(options.with_transcripts));
        for (const legacy::RefinedGene* gene : planned.genes) {
            const legacy::GeneUsage usage = fitter.fit(*gene, options.bootstraps, options.seed);
            file.write(legacy::usage_csv_rows(*gene, annotation.tracks[gene->track], usage,
                                              options.with_transcripts));
            planned.reads += usage.reads;
            planned.impossible += usage.impossible;
            planned.converged = planned.converged && usage.converged;
        }
        file.commit();
    });
    log_gene_files(files, options);
}

}  // namespace mcsplicer
