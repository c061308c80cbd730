#include "mcsplicer/tables/change_words.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace mcsplicer {
namespace {

std::string bases_text(Position count) {
    return fmt::format("{} base{}", count, count == 1 ? "" : "s");
}

// "an exon", "a new exon"
std::string with_article(std::string_view noun, bool is_new) {
    if (is_new) return fmt::format("a new {}", noun);
    return fmt::format(
        "{} {}", std::string_view("aeiou").find(noun[0]) == std::string::npos ? "a" : "an", noun);
}

std::string site_noun(const SiteLabel& site) {
    const std::string type = site.id.substr(site.id.rfind(':') + 1);
    return type == "start" || type == "end" ? "transcript " + type : type;
}

std::string describe_complex(const Change& change, const TestedRows& sites, bool rises) {
    const SiteLabel& lead = sites.labels[change.lead];
    std::string words =
        fmt::format("{} at {} is used {}", with_article(site_noun(lead), !lead.annotated),
                    lead.position, rises ? "more" : "less");
    if (change.sites.size() == 2) {
        const SiteLabel& other = sites.labels[change.sites[1]];
        words += fmt::format(", and {} at {} moves too",
                             with_article(site_noun(other), !other.annotated), other.position);
    } else if (change.sites.size() > 2) {
        words += fmt::format(", and {} other sites move too", change.sites.size() - 1);
    }
    return words;
}

}  // namespace

std::string describe_change(const Change& change, std::string_view type, const TestedRows& sites,
                            double delta) {
    const bool rises = delta >= 0;
    if (!change.subject.forms) return describe_complex(change, sites, rises);
    const auto new_sites = std::ranges::count_if(
        change.sites, [&](std::size_t row) { return !sites.labels[row].annotated; });
    const std::string length = bases_text(change.subject.span.length());
    const std::string_view by_new_site = new_sites > 0 ? ", where one is new" : "";
    if (type == "ES") {
        return fmt::format("{} of {} is {} more", with_article("exon", new_sites > 0), length,
                           rises ? "included" : "skipped");
    }
    if (type == "IR") {
        return fmt::format("{} of {} is {} more", with_article("intron", new_sites > 0), length,
                           rises ? "retained" : "spliced out");
    }
    if (type == "A3" || type == "A5") {
        return fmt::format("of two {}s{}, the one that makes the exon {} {} is used more",
                           type == "A3" ? "acceptor" : "donor", by_new_site, length,
                           rises ? "longer" : "shorter");
    }
    if (type == "MXE") {
        const std::vector<Interval>& introns = change.subject.forms->introns[rises ? 0 : 1];
        return fmt::format("of two mutually exclusive exons{}, the {} one, of {}, is used more",
                           by_new_site, rises ? "upstream" : "downstream",
                           bases_text(introns[1].start - introns[0].end));
    }
    const bool first = type == "AFE";
    return fmt::format("of two {} exons{}, the {} one is used more", first ? "first" : "last",
                       by_new_site, first == rises ? "upstream" : "downstream");
}

}  // namespace mcsplicer
