#include "mcsplicer/legacy/subexons.hpp"

#include <fmt/format.h>

#include "mcsplicer/annotation/feature_reader.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer::legacy {
namespace {

constexpr std::string_view refine_again = "make the file again with `mcsplicer legacy refine`";

// The last value of a key, without quotes; empty if there is none.
std::string_view attribute_value(std::string_view column, std::string_view key) {
    std::string_view value;
    for (std::string_view field : split(column, ';')) {
        field.remove_prefix(std::min(field.find_first_not_of(" \""), field.size()));
        if (!field.starts_with(key) || !field.substr(key.size()).starts_with(' ')) continue;
        value = field.substr(key.size());
        value.remove_prefix(std::min(value.find_first_not_of(" \""), value.size()));
        value = value.substr(0, value.find_first_of(" \""));
    }
    return value;
}

class RefinedReader {
public:
    explicit RefinedReader(const std::string& path) : lines_(path) {}

    RefinedAnnotation read() {
        for (std::string_view line; lines_.next(line);) {
            if (trimmed(line).empty() || line.starts_with('#')) continue;
            std::vector<std::string_view> columns = split(line, '\t');
            if (columns.size() < 9) fail("it lacks some of a GTF's nine tab-separated columns");
            std::ranges::transform(columns, columns.begin(), trimmed);
            if (lowercase(columns[2]) == "subexon") take(columns);
        }
        if (result_.subexons.empty()) {
            throw DataError(
                fmt::format("{}: no subexon lines; give the file that `mcsplicer legacy refine` "
                            "makes of the annotation",
                            lines_.path()));
        }
        for (Track& track : result_.tracks) put_in_order(track);
        return std::move(result_);
    }

private:
    [[noreturn]] void fail(std::string_view problem) const {
        lines_.fail(fmt::format("{}; {}", problem, refine_again));
    }

    std::size_t track_of(std::string_view contig, std::string_view sign) {
        if (sign != "+" && sign != "-" && sign != ".") fail("the strand is not +, - or .");
        if (contig.empty()) fail("the contig is empty");
        const auto strand = static_cast<Strand>(std::string_view("+-.").find(sign));
        const auto [at, added] =
            tracks_.try_emplace({std::string(contig), strand}, result_.tracks.size());
        if (added) result_.tracks.push_back({std::string(contig), strand, {}});
        return at->second;
    }

    void take(const std::vector<std::string_view>& columns) {
        const Position first = parse_integer(columns[3]).value_or(0);
        const Position last = parse_integer(columns[4]).value_or(0);
        if (first < 1 || last < first || last > max_coordinate) {
            fail("the start and end are not positions in order");
        }
        const NodeId id = parse_node_id(attribute_value(columns[8], "NodeId"));
        if (id == 0) fail("the subexon's NodeId is missing or not a positive whole number");
        const std::string_view end = attribute_value(columns[8], "SpliceEnd");
        if (end.size() != 1 || end.find_first_of("LRB-") != 0)
            fail("SpliceEnd is not L, R, B or -");
        const Subexon subexon{track_of(columns[0], columns[6]),
                              {first - 1, last},
                              end == "L" || end == "B",
                              end == "R" || end == "B"};
        const auto [known, added] = result_.subexons.try_emplace(id, subexon);
        if (known->second != subexon) fail(fmt::format("NodeId {} has two meanings", id));
        if (added) result_.tracks[subexon.track].subexons.emplace_back(subexon.span, id);

        const Attributes& names = parser_.attributes();
        if (!parser_.parse(columns[8]) || names.gene_id.empty() || names.transcript_id.empty()) {
            fail("the subexon has no gene_id or transcript_id");
        }
        const auto [gene, is_new] =
            genes_.try_emplace({std::string(names.gene_id), subexon.track}, result_.genes.size());
        if (is_new) result_.genes.push_back({std::string(names.gene_id), subexon.track, {}});
        result_.genes[gene->second].transcripts[std::string(names.transcript_id)].push_back(id);
    }

    void put_in_order(Track& track) const {
        std::ranges::sort(track.subexons);
        const auto clash = std::ranges::adjacent_find(
            track.subexons, [](const auto& a, const auto& b) { return a.first.overlaps(b.first); });
        if (clash == track.subexons.end()) return;
        throw DataError(fmt::format("{}: subexons {} and {} overlap; {}", lines_.path(),
                                    clash[0].second, clash[1].second, refine_again));
    }

    LineReader lines_;
    AttributeParser parser_;
    std::map<std::pair<std::string, Strand>, std::size_t> tracks_;
    std::map<std::pair<std::string, std::size_t>, std::size_t> genes_;
    RefinedAnnotation result_;
};

}  // namespace

RefinedAnnotation read_refined_gtf(const std::string& path) {
    return RefinedReader(path).read();
}

NodeId parse_node_id(std::string_view text) {
    const std::int64_t id = parse_integer(text).value_or(0);
    return id > 0 && id <= UINT32_MAX ? static_cast<NodeId>(id) : 0;
}

}  // namespace mcsplicer::legacy
