#include "mcsplicer/annotation/loci.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <set>
#include <span>
#include <tuple>
#include <utility>

#include "mcsplicer/annotation/marks.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

using DraftRun = std::span<TranscriptDraft>;

// Calls `visit` on each run of drafts that have one value of `key`.
template <typename Key, typename Visit>
void for_each_run(DraftRun drafts, Key key, Visit visit) {
    while (!drafts.empty()) {
        std::size_t size = 1;
        while (size < drafts.size() && key(drafts[size]) == key(drafts.front())) ++size;
        visit(drafts.first(size));
        drafts = drafts.subspan(size);
    }
}

template <typename Visit>
void for_each_locus(DraftRun drafts, Visit visit) {
    std::ranges::sort(drafts, {}, [](const TranscriptDraft& d) { return d.exons.front().start; });
    while (!drafts.empty()) {
        std::size_t size = 0;
        Position end = drafts.front().exons.back().end;
        while (size < drafts.size() && drafts[size].exons.front().start - end <= max_gap_in_gene) {
            end = std::max(end, drafts[size++].exons.back().end);
        }
        visit(drafts.first(size));
        drafts = drafts.subspan(size);
    }
}

void adopt_only_strand(DraftRun locus) {
    const auto has = [locus](Strand strand) {
        return std::ranges::find(locus, strand, &TranscriptDraft::strand) != locus.end();
    };
    const bool plus = has(Strand::plus);
    if (plus == has(Strand::minus)) return;
    for (TranscriptDraft& draft : locus) draft.strand = plus ? Strand::plus : Strand::minus;
}

std::string listed_names(DraftRun locus, const NameTable& names) {
    std::set<std::string_view> distinct;
    for (const TranscriptDraft& draft : locus) {
        if (draft.gene_name != 0) distinct.insert(names[draft.gene_name]);
    }
    std::string list;
    for (const std::string_view name : distinct) list.append(list.empty() ? "" : ",").append(name);
    return list;
}

// GFF3 lines with different IDs may state one transcript_id, but a table or a GTF needs one each.
void sort_under_distinct_ids(std::vector<Transcript>& transcripts) {
    for (bool renamed = true; std::exchange(renamed, false);) {
        std::ranges::sort(transcripts, {},
                          [](const Transcript& t) { return std::tie(t.id, t.carrier, t.exons); });
        for (std::size_t first = 0, i = 1; i < transcripts.size(); ++i) {
            if (transcripts[i].id != transcripts[first].id) {
                first = i;
            } else {
                transcripts[i].id += "_" + std::to_string(i - first + 1);
                renamed = true;
            }
        }
    }
    if (std::ranges::any_of(transcripts, &Transcript::carrier)) {
        std::stable_partition(transcripts.begin(), transcripts.end(),
                              std::not_fn(&Transcript::carrier));
    }
}

double confidence_in(std::string_view path_id) {
    const std::size_t mark = path_id.rfind(path_confidence_mark);
    if (mark == std::string_view::npos) return 0;
    const auto percent = parse_integer(path_id.substr(mark + path_confidence_mark.size()));
    return std::clamp(static_cast<double>(percent.value_or(0)) / 100, 0.0, 1.0);
}

Gene gene_at(DraftRun locus, const NameTable& names) {
    const TranscriptDraft& first = locus.front();
    Gene gene{std::string(names[first.gene_id]), listed_names(locus, names),
              std::string(names[first.contig]), first.strand};
    gene.transcripts.reserve(locus.size());
    for (TranscriptDraft& draft : locus) {
        if (draft.path) {
            gene.paths.push_back({std::move(draft.exons), confidence_in(names[draft.id])});
        } else {
            gene.transcripts.push_back({std::string(names[draft.id]), std::move(draft.exons),
                                        draft.carrier, draft.assembled});
        }
    }
    std::sort(gene.paths.begin(), gene.paths.end());
    sort_under_distinct_ids(gene.transcripts);
    return gene;
}

std::size_t join_on_one_strand(DraftRun drafts, const NameTable& names) {
    using Site = std::tuple<Position, bool, NameTable::Index>;
    std::vector<std::pair<Site, std::size_t>> sites;
    for (std::size_t i = 0; i < drafts.size(); ++i) {
        for (const Interval intron : gaps_between(drafts[i].exons)) {
            sites.emplace_back(Site{intron.start, false, drafts[i].gene_name}, i);
            sites.emplace_back(Site{intron.end, true, drafts[i].gene_name}, i);
        }
    }
    std::ranges::sort(sites);
    std::vector<std::size_t> leader(drafts.size());
    std::iota(leader.begin(), leader.end(), 0);
    const auto root = [&leader](std::size_t i) {
        while (leader[i] != i) i = leader[i] = leader[leader[i]];
        return i;
    };
    for (std::size_t i = 1; i < sites.size(); ++i) {
        if (sites[i].first != sites[i - 1].first) continue;
        std::size_t a = root(sites[i].second);
        std::size_t b = root(sites[i - 1].second);
        if (natural_less(names[drafts[b].gene_id], names[drafts[a].gene_id])) std::swap(a, b);
        leader[b] = a;
    }
    std::size_t joined = 0;
    for (std::size_t i = 0; i < drafts.size(); ++i) {
        joined += root(i) != i ? 1 : 0;
        drafts[i].gene_id = drafts[root(i)].gene_id;
    }
    return joined;
}

}  // namespace

std::size_t join_by_shared_sites(Drafts& drafts) {
    const auto place = [](const TranscriptDraft& d) { return std::pair(d.contig, d.strand); };
    std::ranges::sort(drafts.transcripts, {}, place);
    std::size_t joined = 0;
    for_each_run(drafts.transcripts, place,
                 [&](DraftRun run) { joined += join_on_one_strand(run, drafts.names); });
    return joined;
}

std::vector<Gene> genes_from(Drafts drafts) {
    const auto identity = [](const TranscriptDraft& d) { return std::pair(d.contig, d.gene_id); };
    const auto strand = [](const TranscriptDraft& d) { return d.strand; };
    std::ranges::sort(drafts.transcripts, {}, identity);
    std::vector<DraftRun> loci;
    for_each_run(drafts.transcripts, identity, [&](DraftRun same_id) {
        for_each_locus(same_id, adopt_only_strand);
        std::ranges::sort(same_id, {}, strand);
        for_each_run(same_id, strand, [&](DraftRun same_strand) {
            for_each_locus(same_strand, [&](DraftRun locus) { loci.push_back(locus); });
        });
    });

    std::vector<std::pair<Interval, DraftRun>> ordered;
    ordered.reserve(loci.size());
    for (const DraftRun locus : loci) {
        Interval span{INT64_MAX, 0};
        for (const TranscriptDraft& draft : locus) {
            if (!draft.path) span = hull(span, {draft.exons.front().start, draft.exons.back().end});
        }
        if (span.length() > 0) ordered.emplace_back(span, locus);
    }
    const NameTable& names = drafts.names;
    std::ranges::sort(ordered, [&names](const auto& left, const auto& right) {
        const TranscriptDraft& a = left.second.front();
        const TranscriptDraft& b = right.second.front();
        if (a.contig != b.contig) return natural_less(names[a.contig], names[b.contig]);
        return std::tuple(left.first, a.strand, names[a.gene_id]) <
               std::tuple(right.first, b.strand, names[b.gene_id]);
    });
    std::vector<Gene> genes;
    genes.reserve(ordered.size());
    for (const auto& [span, locus] : ordered) {
        std::string& aliases = genes.emplace_back(gene_at(locus, names)).contig_aliases;
        for (const std::string& alias : drafts.contig_aliases[locus.front().contig])
            aliases.append(aliases.empty() ? "" : ",") += alias;
    }
    return genes;
}

}  // namespace mcsplicer
