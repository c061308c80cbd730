#include "mcsplicer/sequence/subject.hpp"

#include <algorithm>

#include "mcsplicer/annotation/feature_reader.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

// From the right, since a contig's name may have colons.
std::string_view take_last_field(std::string_view& id) {
    const std::size_t colon = id.rfind(':');
    const std::string_view field = id.substr(colon + 1);
    id = id.substr(0, colon == std::string_view::npos ? 0 : colon);
    return field;
}

struct IdPlace {
    Subject subject;
    std::vector<Position> positions;  // ascending, from 1
};

// `chrom:positions:strand`
std::optional<IdPlace> parse_id_place(std::string_view id, char separator) {
    IdPlace place;
    const std::string_view strand = take_last_field(id);
    if (strand != "+" && strand != "-" && strand != ".") return std::nullopt;
    if (strand != ".") place.subject.strand = strand == "+" ? Strand::plus : Strand::minus;
    for (const std::string_view text : split(take_last_field(id), separator)) {
        const Position position = parse_integer(text).value_or(0);
        if (position < 1 || position > max_coordinate) return std::nullopt;
        place.positions.push_back(position);
    }
    if (id.empty() || !std::ranges::is_sorted(place.positions)) return std::nullopt;
    place.subject.contig = id;
    return place;
}

// docs/quant.md defines each type's coordinates and first form.
std::optional<RivalForms> forms_of_event(std::string_view type, const std::vector<Position>& at,
                                         bool plus) {
    const auto intron = [&](int left, int right) { return Interval{at[left], at[right] - 1}; };
    RivalForms forms;
    auto& [first, second] = forms.introns;
    if (type == "IR" && at.size() == 2) {
        second = {intron(0, 1)};
    } else if (type == "ES" && at.size() == 4) {
        first = {intron(0, 1), intron(2, 3)};
        second = {intron(0, 3)};
    } else if (type == "MXE" && at.size() == 6) {
        first = {intron(0, 1), intron(2, 5)};
        second = {intron(0, 3), intron(4, 5)};
        if (!plus) std::swap(first, second);
    } else if ((type == "A3" || type == "A5" || type == "AFE" || type == "ALE") && at.size() == 3) {
        const bool shared_on_left = (type == "A3" || type == "ALE") == plus;
        first = {shared_on_left ? intron(0, 1) : intron(1, 2)};
        second = {intron(0, 2)};
        forms.terminal = type.ends_with('E');
        if (forms.terminal) std::swap(first, second);
    }
    const auto sound = [](const std::vector<Interval>& introns) {
        return std::ranges::all_of(introns, [](Interval gap) { return gap.length() > 0; });
    };
    return first != second && sound(first) && sound(second) ? std::optional(forms) : std::nullopt;
}

// From 5′ to 3′.
std::vector<SpliceSite> sites_of_form(std::vector<Interval> introns, Strand strand) {
    if (strand == Strand::minus) std::ranges::reverse(introns);
    std::vector<SpliceSite> sites;
    for (const Interval intron : introns) {
        sites.push_back(donor_of(intron, strand));
        sites.push_back(acceptor_of(intron, strand));
    }
    return sites;
}

std::optional<Subject> subject_of_event(IdPlace place, std::string_view type) {
    Subject& subject = place.subject;
    if (subject.strand == Strand::unknown) return std::nullopt;
    subject.forms = forms_of_event(type, place.positions, subject.strand == Strand::plus);
    if (!subject.forms) return std::nullopt;
    const std::array sites = {sites_of_form(subject.forms->introns[0], subject.strand),
                              sites_of_form(subject.forms->introns[1], subject.strand)};
    for (const int form : {0, 1}) {
        for (const SpliceSite site : sites[form]) {
            if (std::ranges::count(sites[1 - form], site) == 0) subject.sites.push_back(site);
        }
    }
    const auto [left, right] = std::ranges::minmax(subject.sites, {}, &SpliceSite::boundary);
    subject.span = {left.boundary, right.boundary};
    if (subject.forms->terminal) subject.span = hull(left.around(0, 1), right.around(0, 1));
    return subject;
}

}  // namespace

Interval RivalForms::span() const {
    Interval whole = introns[1].front();
    for (const std::vector<Interval>& form : introns) {
        for (const Interval intron : form) whole = hull(whole, intron);
    }
    return {whole.start - 1, whole.end + 1};
}

std::optional<Subject> site_subject(std::string_view site_id) {
    const std::string_view type = take_last_field(site_id);
    std::optional<IdPlace> place = parse_id_place(site_id, ',');
    if (!place || place->positions.size() != 1) return std::nullopt;
    Subject& subject = place->subject;
    subject.span = {place->positions[0] - 1, place->positions[0]};
    if (type == "start" || type == "end") return subject;
    if ((type != "donor" && type != "acceptor") || subject.strand == Strand::unknown) {
        return std::nullopt;
    }
    SpliceSite site{0, subject.strand, type == "donor" ? IntronEnd::donor : IntronEnd::acceptor};
    site.boundary = site.intron_on_left() ? subject.span.start : subject.span.end;
    subject.sites = {site};
    return subject;
}

std::optional<Subject> event_subject(std::string_view event_id) {
    const std::string_view type = take_last_field(event_id);
    const std::optional<IdPlace> place = parse_id_place(event_id, ',');
    return place ? subject_of_event(*place, type) : std::nullopt;
}

std::optional<Subject> intron_subject(std::string_view intron_id) {
    std::optional<IdPlace> place = parse_id_place(intron_id, '-');
    if (!place) return std::nullopt;
    --place->positions.front();
    ++place->positions.back();
    return subject_of_event(*place, "IR");
}

std::optional<Subject> change_subject(std::string_view change_id) {
    take_last_field(change_id);
    std::optional<IdPlace> place = parse_id_place(change_id, '-');
    if (!place || place->positions.size() != 2) return std::nullopt;
    place->subject.span = {place->positions[0] - 1, place->positions[1]};
    return place->subject;
}

std::optional<Subject> sites_subject(std::string_view site_ids) {
    std::optional<Subject> all;
    for (const std::string_view id : split(site_ids, ',')) {
        const std::optional<Subject> one = site_subject(trimmed(id));
        if (!one || (all && (one->contig != all->contig || one->strand != all->strand))) {
            return std::nullopt;
        }
        if (!all) all = Subject{one->contig, one->strand, one->span};
        all->span = hull(all->span, one->span);
        std::ranges::copy(one->sites, std::back_inserter(all->sites));
    }
    return all;
}

}  // namespace mcsplicer
