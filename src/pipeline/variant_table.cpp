#include "mcsplicer/pipeline/variant_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/sequence/gene_finder.hpp"
#include "mcsplicer/tables/branchpoint_rows.hpp"

namespace mcsplicer {
namespace {

void check_ref_allele(const VariantRecord& record, const std::string& contig, const Genome& genome,
                      const VariantReader& reader) {
    constexpr std::string_view advice = "give the genome that the variants were called on";
    const Interval span{record.start, record.start + std::ssize(record.ref)};
    const Position length = genome.length(contig).value_or(0);
    if (!Interval{0, length}.contains(span)) {
        reader.fail(fmt::format("{}:{} is outside the contig's {} bases in {}; {}", record.contig,
                                record.start + 1, length, genome.path(), advice));
    }
    const std::string bases = genome.fetch(contig, span);
    const auto agree = [](char a, char b) { return a == b || a == 'N' || b == 'N'; };
    if (std::ranges::equal(bases, record.ref, agree)) return;
    reader.fail(fmt::format("REF is {:.30}, but {} has {:.30} at {}:{}; {}", record.ref,
                            genome.path(), bases, record.contig, record.start + 1, advice));
}

// Gathers changed sites until there are enough for the network to take at once.
class VariantRows {
public:
    VariantRows(const Genome& genome, std::span<const GeneSite> sites, WorkerPool& pool,
                SequenceOutput& output)
        : genome_(genome),
          strength_(learn_site_strength(genome, sites)),
          pool_(pool),
          output_(output) {
        for (const GeneSite& at : sites) {
            std::span<const GeneSite>& run = sites_on_[at.gene->contig];
            run = {run.empty() ? &at : run.data(), run.size() + 1};
        }
    }

    void add(const VariantRecord& record, const std::string& contig, const std::string& alt) {
        const Substitution allele = substitution_of(record.start, record.ref, alt);
        const std::span<const GeneSite> sites = sites_on_[contig];
        const auto position = [](const GeneSite& at) { return at.site.exon_base(); };
        const Interval reach{allele.span.start - branchpoint_window - 1,
                             allele.span.end + branchpoint_window + 1};
        for (auto at = std::ranges::lower_bound(sites, reach.start, {}, position);
             at != sites.end() && position(*at) < reach.end; ++at) {
            if (!variant_window(at->site).overlaps(allele.span)) continue;
            if (auto change = change_at_site(genome_, strength_, *at, allele)) {
                waiting_.push_back({allele_cells(record, alt), &*at, std::move(*change)});
            }
        }
        constexpr std::size_t chunk_rows = 2048;
        if (waiting_.size() >= chunk_rows) flush();
    }

    void flush() {
        std::vector<IntronTail> tails;
        for (const Waiting& row : waiting_) {
            if (!row.at->site.is_acceptor()) continue;
            tails.push_back(row.change.ref);
            tails.push_back(row.change.alt);
        }
        const auto found = find_branchpoints(tails, pool_);
        std::string text;
        std::size_t next = 0;
        for (const auto& [allele, at, change] : waiting_) {
            if (at->site.is_acceptor()) {
                text += variant_row(allele, *at, change, found[next], found[next + 1]);
                next += 2;
            } else {
                text += variant_row(allele, *at, change, {}, {});
            }
        }
        output_.write(text);
        written_ += waiting_.size();
        waiting_.clear();
    }

    [[nodiscard]] std::size_t written() const { return written_; }

private:
    struct Waiting {
        std::string allele;
        const GeneSite* at;
        SiteChange change;
    };

    const Genome& genome_;
    SiteStrength strength_;
    WorkerPool& pool_;
    SequenceOutput& output_;
    std::map<std::string, std::span<const GeneSite>> sites_on_;
    std::vector<Waiting> waiting_;
    std::size_t written_ = 0;
};

}  // namespace

void write_variant_table(const std::string& path, const Genome& genome,
                         const std::vector<Gene>& genes, std::span<const GeneSite> sites,
                         WorkerPool& pool, SequenceOutput& output) {
    VariantReader reader(path);
    output.write(variants_header);
    VariantRows rows(genome, sites, pool, output);
    GeneFinder finder(genes);
    std::set<std::string> unknown_contigs;
    std::int64_t checked = 0;
    std::int64_t symbolic = 0;
    for (VariantRecord record; reader.next(record);) {
        const std::string& contig = finder.contig(record.contig);
        if (!genome.length(contig)) {
            unknown_contigs.insert(record.contig);
            continue;
        }
        ++checked;
        symbolic += record.symbolic_alts;
        // A breakend at a telomere stands outside its contig.
        if (record.alts.empty() && record.ref == "N") continue;
        check_ref_allele(record, contig, genome, reader);
        for (const std::string& alt : record.alts) rows.add(record, contig, alt);
    }
    rows.flush();

    const std::string skipped = first_few({unknown_contigs.begin(), unknown_contigs.end()});
    if (checked == 0 && !skipped.empty()) {
        throw DataError(fmt::format(
            "{}: its variants are on {}, but {} has {}; give the genome that they were called on",
            path, skipped, genome.path(), first_few(genome.contigs_in_file())));
    }
    if (!skipped.empty()) {
        log::warn(fmt::format("{}: skipped the variants on {}, which {} lacks", path, skipped,
                              genome.path()));
    }
    if (symbolic > 0) {
        log::warn(fmt::format("{}: skipped {} structural alleles, such as <DEL>", path, symbolic));
    }
    log::info(fmt::format("{} variants give {} rows; the branchpoint model is human", checked,
                          rows.written()));
}

}  // namespace mcsplicer
