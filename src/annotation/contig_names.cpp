#include "mcsplicer/annotation/contig_names.hpp"

#include <string_view>
#include <unordered_map>

#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

std::string_view bare_contig_name(std::string_view name) {
    if (name.size() > 3 && lowercase(name.substr(0, 3)) == "chr") name.remove_prefix(3);
    return name.size() <= 2 && (name == "M" || lowercase(name) == "mt") ? "M" : name;
}

constexpr int no_contig = -1;
constexpr int several_contigs = -2;

void nominate(int& choice, int contig) {
    choice = choice == no_contig || choice == contig ? contig : several_contigs;
}

// One file's contigs. Of those with one name, only the first is ever paired.
struct ContigSide {
    const std::vector<std::string>& names;
    const ContigAliases& aliases;
    std::unordered_map<std::string_view, int> first;
    std::vector<int> partner;

    ContigSide(const std::vector<std::string>& contigs, const ContigAliases& other_names)
        : names(contigs), aliases(other_names), partner(contigs.size(), no_contig) {
        for (int i = 0; i < std::ssize(names); ++i) first.emplace(names[i], i);
    }

    // The contig that each bare name stands for, of those without a partner.
    [[nodiscard]] std::unordered_map<std::string_view, int> spellings(bool with_aliases) const {
        std::unordered_map<std::string_view, int> found;
        for (const auto& [name, contig] : first) {
            if (partner[contig] != no_contig) continue;
            std::vector<std::string_view> all;
            if (with_aliases && contig < std::ssize(aliases)) all = split(aliases[contig], ',');
            all.push_back(name);
            for (const std::string_view one : all) {
                if (!one.empty())
                    nominate(found.try_emplace(bare_contig_name(one), no_contig).first->second,
                             contig);
            }
        }
        return found;
    }
};

// Pairs the contigs that are each other's only candidate, and counts them.
int pair_by_spelling(ContigSide& left, ContigSide& right, bool with_aliases) {
    const auto on_right = right.spellings(with_aliases);
    std::vector<int> left_choice(left.names.size(), no_contig);
    std::vector<int> right_choice(right.names.size(), no_contig);
    for (const auto& [spelling, contig] : left.spellings(with_aliases)) {
        const auto other = on_right.find(spelling);
        if (other == on_right.end() || contig < 0 || other->second < 0) continue;
        nominate(left_choice[contig], other->second);
        nominate(right_choice[other->second], contig);
    }
    int paired = 0;
    for (int contig = 0; contig < std::ssize(left_choice); ++contig) {
        const int other = left_choice[contig];
        if (other < 0 || right_choice[other] != contig) continue;
        left.partner[contig] = other;
        right.partner[other] = contig;
        ++paired;
    }
    return paired;
}

}  // namespace

ContigMatch match_contigs(const std::vector<std::string>& header,
                          const std::vector<std::string>& annotation,
                          const ContigAliases& header_aliases,
                          const ContigAliases& annotation_aliases) {
    ContigSide left(header, header_aliases);
    ContigSide right(annotation, annotation_aliases);
    for (const auto& [name, contig] : left.first) {
        const auto same = right.first.find(name);
        if (same == right.first.end()) continue;
        left.partner[contig] = same->second;
        right.partner[same->second] = contig;
    }
    ContigMatch match;
    match.renamed = pair_by_spelling(left, right, false);
    if (!header_aliases.empty() || !annotation_aliases.empty())
        match.renamed += pair_by_spelling(left, right, true);
    for (const std::string& name : header)
        match.annotation_contig.push_back(left.partner[left.first.at(name)]);
    return match;
}

ContigAliases contig_aliases_of(const std::vector<Gene>& genes) {
    ContigAliases aliases;
    for (std::size_t g = 0; g < genes.size(); ++g) {
        if (g == 0 || genes[g].contig != genes[g - 1].contig) aliases.emplace_back();
        if (aliases.back().empty()) aliases.back() = genes[g].contig_aliases;
    }
    return aliases;
}

}  // namespace mcsplicer
