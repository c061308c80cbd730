#include "mcsplicer/tables/quant_rows.hpp"

#include <fmt/format.h>

#include <cmath>
#include <tuple>

#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

// Builds rows cell by cell.
class RowWriter {
public:
    RowWriter& name(std::string_view value) {
        append_name(text_, value);
        return next();
    }
    RowWriter& number(double value) {
        append_number(text_, value);
        return next();
    }
    RowWriter& integer(std::int64_t value) {
        append_integer(text_, value);
        return next();
    }
    RowWriter& strand(Strand value) {
        text_ += symbol(value);
        return next();
    }
    RowWriter& gene(const Gene& value) {
        return name(value.id).name(value.name.empty() ? value.id : value.name);
    }
    RowWriter& estimate(const Estimate& value) {
        return number(value.value)
            .number(value.low)
            .number(value.high)
            .number(value.standard_error);
    }
    // chrom:place:strand, and :type if there is one
    RowWriter& id(const CountedGene& owner, std::string_view place, std::string_view type) {
        append_name(text_, owner.gene->contig);
        text_.append(1, ':').append(place).append({':', symbol(owner.strand)});
        if (!type.empty()) text_.append(1, ':').append(type);
        return next();
    }
    RowWriter& flags(unsigned bits) {
        if (bits == 0) return name("PASS");
        for (std::size_t bit = 0; bit < flag_names.size(); ++bit) {
            if ((bits >> bit & 1U) != 0) text_.append(flag_names[bit]) += ',';
        }
        text_.pop_back();
        return next();
    }
    void end_row() { text_.back() = '\n'; }

    std::string take() { return std::move(text_); }

private:
    RowWriter& next() {
        text_ += '\t';
        return *this;
    }

    std::string text_;
};

struct PlacedSite {
    Position position;
    Strand strand;
    SiteType type;
    std::size_t gene;
    std::size_t site;

    friend auto operator<=>(const PlacedSite&, const PlacedSite&) = default;
};

std::vector<PlacedSite> sites_in_order(const LocusResults& results) {
    std::vector<PlacedSite> sites;
    for (std::size_t g = 0; g < results.counts.genes.size(); ++g) {
        const CountedGene& gene = results.counts.genes[g];
        for (std::size_t i = 0; is_reported(gene) && i < gene.graph.sites().size(); ++i) {
            const Site& site = gene.graph.sites()[i];
            if (!site.is_splice_site() && !results.transcript_ends) continue;
            sites.push_back(
                {gene.graph.position(site.segment, site.opens()), gene.strand, site.type, g, i});
        }
    }
    std::sort(sites.begin(), sites.end());
    return sites;
}

std::vector<std::pair<const EventEstimate*, const CountedGene*>> events_in_order(
    const LocusResults& results, std::vector<EventEstimate> GeneEstimate::*kind) {
    std::vector<std::pair<const EventEstimate*, const CountedGene*>> events;
    for (std::size_t g = 0; g < results.counts.genes.size(); ++g) {
        if (!is_reported(results.counts.genes[g])) continue;
        for (const EventEstimate& event : results.estimates[g].*kind)
            events.emplace_back(&event, &results.counts.genes[g]);
    }
    std::ranges::stable_sort(
        events, {}, [](const auto& entry) { return std::tie(entry.first->event.coordinates); });
    return events;
}

}  // namespace

std::string usage_header() {
    return "sample\tsite_id\tgene_id\tgene_name\tchrom\tposition\tstrand\ttype\tannotated\tusage\t"
           "usage_low\tusage_high\tusage_se\tfraction\tfragments_using\tfragments_"
           "considered\tflags\n";
}

std::string usage_rows(const LocusResults& results) {
    RowWriter out;
    for (const PlacedSite& placed : sites_in_order(results)) {
        const CountedGene& gene = results.counts.genes[placed.gene];
        const Site& site = gene.graph.sites()[placed.site];
        const SiteEstimate& estimate = results.estimates[placed.gene].sites[placed.site];
        // No read shows a molecule to start or end.
        const SiteTally tally =
            site.is_splice_site() ? gene.counts.sites[placed.site] : SiteTally{unknown, unknown};
        out.name(results.sample)
            .id(gene, std::to_string(placed.position), name_of(site.type))
            .gene(*gene.gene);
        out.name(gene.gene->contig)
            .integer(placed.position)
            .strand(gene.strand)
            .name(name_of(site.type));
        out.integer(site.annotated ? 1 : 0).estimate(estimate.usage).number(estimate.fraction);
        out.number(tally.spliced).number(tally.considered()).flags(estimate.usage.flags).end_row();
    }
    return out.take();
}

std::string replicates_header(int replicates) {
    std::string header = "sample\tsite_id\tgene_id";
    for (int r = 1; r <= replicates; ++r) header += fmt::format("\treplicate_{}", r);
    return header + '\n';
}

std::string replicate_rows(const LocusResults& results, int replicates) {
    RowWriter out;
    for (const PlacedSite& placed : sites_in_order(results)) {
        const CountedGene& gene = results.counts.genes[placed.gene];
        const std::vector<double>& values =
            results.estimates[placed.gene].sites[placed.site].replicates;
        out.name(results.sample)
            .id(gene, std::to_string(placed.position), name_of(placed.type))
            .name(gene.gene->id);
        for (std::size_t r = 0; r < static_cast<std::size_t>(replicates); ++r)
            out.number(values.empty() ? unknown : values[r]);
        out.end_row();
    }
    return out.take();
}

std::string events_header() {
    return "sample\tevent_id\tgene_id\tgene_name\tchrom\tstrand\ttype\tcoordinates\tpsi\tpsi_low\t"
           "psi_high\tpsi_se\tfragments_inclusion\tfragments_exclusion\tflags\n";
}

std::string event_rows(const LocusResults& results) {
    RowWriter out;
    std::string coordinates;
    for (const auto& [row, gene] : events_in_order(results, &GeneEstimate::events)) {
        coordinates.clear();
        for (const Position position : row->event.coordinates) {
            if (!coordinates.empty()) coordinates += ',';
            append_integer(coordinates, position);
        }
        const std::string_view type = name_of(row->event.type);
        out.name(results.sample)
            .id(*gene, coordinates, type)
            .gene(*gene->gene)
            .name(gene->gene->contig);
        out.strand(gene->strand).name(type).name(coordinates).estimate(row->psi);
        out.number(row->fragments[0]).number(row->fragments[1]).flags(row->psi.flags).end_row();
    }
    return out.take();
}

std::string introns_header() {
    return "sample\tintron_id\tgene_id\tgene_name\tchrom\tstart\tend\tstrand\tretention\tretention_"
           "low\t"
           "retention_high\tretention_se\tfragments_retained\tfragments_spliced\tflags\n";
}

std::string intron_rows(const LocusResults& results) {
    RowWriter out;
    for (const auto& [row, gene] : events_in_order(results, &GeneEstimate::introns)) {
        const Position start = row->event.coordinates[0] + 1;
        const Position end = row->event.coordinates[1] - 1;
        out.name(results.sample)
            .id(*gene, fmt::format("{}-{}", start, end), "")
            .gene(*gene->gene)
            .name(gene->gene->contig);
        out.integer(start).integer(end).strand(gene->strand).estimate(row->psi);
        out.number(row->fragments[0]).number(row->fragments[1]).flags(row->psi.flags).end_row();
    }
    return out.take();
}

std::string isoforms_header() {
    return "sample\tgene_id\tgene_name\ttranscript_id\tshare\tshare_low\tshare_high\tshare_"
           "se\ttpm\t"
           "fragments\tgroup\tflags\tunexplained\n";
}

std::string isoform_rows(const LocusResults& results) {
    RowWriter out;
    for (std::size_t g = 0; g < results.counts.genes.size(); ++g) {
        const Gene& gene = *results.counts.genes[g].gene;
        const GeneEstimate& estimate = results.estimates[g];
        for (std::size_t t = 0; t < estimate.isoforms.size(); ++t) {
            const IsoformEstimate& row = estimate.isoforms[t];
            out.name(results.sample).gene(gene).name(gene.transcripts[t].id).estimate(row.share);
            out.name(fmt::format("{}", row.abundance))
                .number(row.fragments)
                .name(gene.transcripts[row.group].id);
            out.flags(row.share.flags).number(estimate.unexplained).end_row();
        }
    }
    return out.take();
}

void scale_column(std::string& rows, std::size_t column, double factor) {
    std::string scaled;
    for (std::size_t done = 0; done < rows.size();) {
        std::size_t start = done;
        for (std::size_t skipped = 0; skipped < column; ++skipped)
            start = rows.find('\t', start) + 1;
        const std::size_t end = rows.find('\t', start);
        const std::size_t row_end = rows.find('\n', end) + 1;
        scaled.append(rows, done, start - done);
        append_number(
            scaled,
            factor *
                parse_real(std::string_view(rows).substr(start, end - start)).value_or(unknown));
        scaled.append(rows, end, row_end - end);
        done = row_end;
    }
    rows = std::move(scaled);
}

}  // namespace mcsplicer
