#include "mcsplicer/pipeline/selection.hpp"

#include <fmt/format.h>

#include <map>

#include "mcsplicer/annotation/contig_names.hpp"
#include "mcsplicer/core/edit_distance.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

// Its id, its name, and each of the names of a merged locus.
std::vector<std::string_view> names_of(const Gene& gene) {
    std::vector<std::string_view> names = split(gene.name, ',');
    if (names.size() > 1) names.emplace_back(gene.name);
    names.emplace_back(gene.id);
    return names;
}

[[noreturn]] void refuse_gene(const std::vector<Gene>& genes, const std::string& wanted) {
    const std::string key = lowercase(wanted);
    std::map<std::pair<std::size_t, std::string_view>, bool> ranked;
    for (const Gene& gene : genes) {
        for (const std::string_view name : names_of(gene)) {
            const std::string other = lowercase(name);
            if (name.empty() || other.size() > 4 * key.size() + 8) continue;
            const std::size_t distance =
                other.starts_with(key) && other != key ? 1 : edit_distance(key, other);
            if (distance <= std::max<std::size_t>(2, key.size() / 3)) ranked[{distance, name}];
        }
    }
    std::vector<std::string> similar;
    for (const auto& entry : ranked) {
        if (similar.size() < 5) similar.emplace_back(entry.first.second);
    }
    throw DataError(fmt::format(
        "the annotation has no gene with the id or name {}; {}", wanted,
        similar.empty() ? "check the spelling" : "did you mean " + first_few(similar, 5) + "?"));
}

// `matches` is tried on all genes; false if it holds for none.
template <typename Matches>
bool select_where(const std::vector<Gene>& genes, Selection& selection, Matches matches) {
    bool found = false;
    for (std::size_t g = 0; g < genes.size(); ++g) {
        if (!matches(genes[g])) continue;
        selection.genes[g] = true;
        found = true;
    }
    return found;
}

void select_name(const std::vector<Gene>& genes, const std::string& name, Selection& selection) {
    const auto named = [&](const Gene& gene) {
        if (gene.id == name || gene.name == name) return true;
        return gene.name.find(',') != std::string::npos &&
               std::ranges::count(names_of(gene), name) > 0;
    };
    // ENSG00000145293 for ENSG00000145293.16
    const auto unversioned = [&](const Gene& gene) {
        return gene.id.starts_with("ENS") && gene.id.starts_with(name) &&
               gene.id[name.size()] == '.';
    };
    if (name.empty() ||
        (!select_where(genes, selection, named) && !select_where(genes, selection, unversioned))) {
        refuse_gene(genes, name);
    }
}

}  // namespace

Region parse_region(const std::string& text, const std::vector<std::string>& contigs,
                    const ContigAliases& aliases) {
    Region region{text, {0, INT64_MAX}};
    const std::size_t colon = text.rfind(':');
    if (colon != std::string::npos && std::ranges::find(contigs, text) == contigs.end()) {
        region.contig = text.substr(0, colon);
        std::string range = text.substr(colon + 1);
        std::erase(range, ',');
        // As genome browsers and journals print it.
        for (const std::string_view dash : {"..", "\u2013"}) {
            const std::size_t at = range.find(dash);
            if (at != std::string::npos) range.replace(at, dash.size(), "-");
        }
        const auto ends = split(range, '-');
        const auto first = parse_integer(trimmed(ends.front()));
        const auto last = range.ends_with('-') ? INT64_MAX : parse_integer(trimmed(ends.back()));
        if (ends.size() > 2 || !first || !last || *first < 0 || *last < *first) {
            throw UsageError(fmt::format("--region {} is not of the form chr:first-last", text));
        }
        region.span = {*first - 1, *last};
    }
    const int contig =
        match_contigs({region.contig}, contigs, {}, aliases).annotation_contig.front();
    if (contig < 0) {
        throw DataError(fmt::format("--region {}: the annotation has no such contig; it has {}",
                                    text, first_few(contigs)));
    }
    region.contig = contigs[static_cast<std::size_t>(contig)];
    return region;
}

Selection select_genes(const std::vector<Gene>& genes, const LocusMap& map,
                       const std::vector<std::string>& names,
                       const std::vector<std::string>& regions) {
    const bool everything = names.empty() && regions.empty();
    Selection selection{std::vector<bool>(genes.size(), everything), {}, everything};
    for (const std::string& name : names) select_name(genes, name, selection);
    for (const std::string& text : regions) {
        const Region region = parse_region(text, map.contigs, map.contig_aliases);
        if (!select_where(genes, selection, [&](const Gene& gene) {
                return gene.contig == region.contig && gene.span().overlaps(region.span);
            })) {
            throw DataError(fmt::format(
                "--region {}: the annotation has no gene there; check the genome build", text));
        }
    }
    for (const Locus& locus : map.loci) {
        const auto first = selection.genes.begin() + (locus.genes.data() - genes.data());
        const auto end = first + std::ssize(locus.genes);
        selection.loci.push_back(std::find(first, end, true) != end);
    }
    return selection;
}

}  // namespace mcsplicer
