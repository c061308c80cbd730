#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mcsplicer/sequence/splice_sites.hpp"

namespace mcsplicer {

// Two ways to splice one stretch of a gene.
struct RivalForms {
    std::array<std::vector<Interval>, 2> introns;  // ascending
    // Two first or two last exons: the forms part, and do not meet again.
    bool terminal = false;

    // With one base of the exon on either side.
    [[nodiscard]] Interval span() const;
};

// What a row of a table is about.
struct Subject {
    std::string contig;
    Strand strand = Strand::unknown;
    Interval span;                  // a site's base, or the bases in which the forms differ
    std::vector<SpliceSite> sites;  // those that vary: the first form's and then the second's
    std::optional<RivalForms> forms;
    std::string gene_id;
    std::string gene_name;
};

// These take the tables' own words and positions, and give nothing if those make no sense.

// `chrom:position:strand:type`. A transcript's `start` or `end` has a span but no site.
std::optional<Subject> site_subject(std::string_view site_id);
// `chrom:coordinates:strand:type`
std::optional<Subject> event_subject(std::string_view event_id);
// `chrom:start-end:strand`, as the event in which it is kept or spliced out.
std::optional<Subject> intron_subject(std::string_view intron_id);
// `chrom:start-end:strand:type`, which gives a span but no sites.
std::optional<Subject> change_subject(std::string_view change_id);
// `site_id`s with commas, all on one contig and strand.
std::optional<Subject> sites_subject(std::string_view site_ids);

}  // namespace mcsplicer
