#include "mcsplicer/tables/branchpoint_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

std::string name_cell(std::string_view name) {
    std::string cell;
    append_name(cell, name);
    return cell;
}

// Single precision holds no more than these decimals.
std::string decimal_cell(double value) {
    std::string cell;
    append_number(cell, std::round(value * 1e4) / 1e4);
    return cell;
}

std::string gene_site_cells(const GeneSite& at) {
    const Gene& gene = *at.gene;
    return fmt::format("{}:{}:{}:{}\t{}\t{}", name_cell(gene.contig), at.site.exon_base() + 1,
                       symbol(at.site.strand), at.site.is_acceptor() ? "acceptor" : "donor",
                       name_cell(gene.id), name_cell(gene.name.empty() ? gene.id : gene.name));
}

// `place` gives the six cells before the distance, for a branchpoint or for none.
std::string rows_of_branchpoints(const std::vector<Branchpoint>& found, const auto& place) {
    if (found.empty()) return place(nullptr) + "\tNA\tNA\tNA\tNA\t0\n";
    std::string rows;
    for (const Branchpoint& point : found) {
        rows +=
            fmt::format("{}\t{}\t{}\t{}\t{}\t{:d}\n", place(&point), point.distance, point.base,
                        decimal_cell(point.probability), decimal_cell(point.score), point.called);
    }
    return rows;
}

std::string likeliest_distance_cell(const std::vector<Branchpoint>& found) {
    return found.empty() ? "NA" : std::to_string(found.front().distance);
}

double best_branchpoint_score(const std::vector<Branchpoint>& found) {
    return found.empty() ? std::numeric_limits<double>::quiet_NaN()
                         : std::ranges::max(found, {}, &Branchpoint::score).score;
}

}  // namespace

std::string branchpoint_rows(const GeneSite& acceptor, const std::vector<Branchpoint>& found) {
    const std::string site = gene_site_cells(acceptor) + '\t' + name_cell(acceptor.gene->contig);
    return rows_of_branchpoints(found, [&](const Branchpoint* point) {
        return fmt::format(
            "{}\t{}\t{}", site,
            point ? std::to_string(acceptor.site.intron_base(point->distance) + 1) : "NA",
            symbol(acceptor.site.strand));
    });
}

std::string branchpoint_rows(std::string_view sequence_name,
                             const std::vector<Branchpoint>& found) {
    return rows_of_branchpoints(found, [&](const Branchpoint*) {
        return name_cell(sequence_name) + "\tNA\tNA\tNA\tNA\tNA";
    });
}

std::string allele_cells(const VariantRecord& record, std::string_view alt) {
    return fmt::format("{}\t{}\t{}\t{}\t{}", name_cell(record.contig), record.start + 1,
                       record.id.empty() ? "NA" : name_cell(record.id), record.ref, alt);
}

std::string variant_row(std::string_view allele, const GeneSite& at, const SiteChange& change,
                        const std::vector<Branchpoint>& with_ref,
                        const std::vector<Branchpoint>& with_alt) {
    return fmt::format(
        "{}\t{}\t{}\t{}\t{}\t{}\t{}\n", allele, gene_site_cells(at), change.distance,
        likeliest_distance_cell(with_ref), likeliest_distance_cell(with_alt),
        decimal_cell(best_branchpoint_score(with_alt) - best_branchpoint_score(with_ref)),
        decimal_cell(change.strength_change));
}

}  // namespace mcsplicer
