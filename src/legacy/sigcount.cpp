#include "mcsplicer/legacy/sigcount.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <tuple>

#include "mcsplicer/annotation/contig_names.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/hash.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer::legacy {
namespace {

// A contig's tracks, by strand.
using StrandTracks = std::array<const Track*, 3>;

std::vector<StrandTracks> tracks_by_contig(const AlignmentFile& alignments,
                                           const RefinedAnnotation& annotation) {
    std::map<std::string, StrandTracks> by_name;
    for (const Track& track : annotation.tracks) {
        by_name[track.contig][static_cast<std::size_t>(track.strand)] = &track;
    }
    std::vector<std::string> names;
    names.reserve(by_name.size());
    for (const auto& entry : by_name) names.push_back(entry.first);
    const std::vector<int> match =
        match_contigs(alignments.contigs(), names, alignments.contig_aliases()).annotation_contig;
    if (std::ranges::all_of(match, [](int contig) { return contig < 0; })) {
        throw DataError(fmt::format(
            "{}: none of its contigs ({}) is in the GTF ({}); use the annotation of the genome "
            "that the reads were aligned to",
            alignments.path(), first_few(alignments.contigs()), first_few(names)));
    }
    std::vector<StrandTracks> tracks(match.size());
    for (std::size_t i = 0; i < match.size(); ++i) {
        if (match[i] >= 0) tracks[i] = by_name[names[static_cast<std::size_t>(match[i])]];
    }
    return tracks;
}

// Empty if the read does not fit.
Signature signature_on(const Track& track, const Alignment& read) {
    Signature signature;
    for (std::size_t i = 0; i <= read.introns.size(); ++i) {
        const bool last = i == read.introns.size();
        Position at = i == 0 ? read.span.start : read.introns[i - 1].end;
        const Position end = last ? read.span.end : read.introns[i].start;
        auto next = std::ranges::partition_point(
            track.subexons, [&](const auto& subexon) { return subexon.first.end <= at; });
        for (; at < end; at = next->first.end, ++next) {
            if (next == track.subexons.end() || next->first.start > at) return {};
            if (!signature.empty() && next->first.start != at) return {};
            signature.push_back(next->second);
        }
        if (!last && at != end) return {};
    }
    std::ranges::sort(signature);
    return signature;
}

// Whether the second mate begins in a subexon of the first, and then goes another way.
bool part_ways(const Signatures& mates) {
    const auto [first, second] =
        std::mismatch(std::ranges::find(mates.first, mates.second.front()), mates.first.end(),
                      mates.second.begin(), mates.second.end());
    return first != mates.first.end() && second != mates.second.end();
}

class SignatureCounter {
public:
    SignatureCounter(const RefinedAnnotation& annotation, bool unpaired)
        : annotation_(annotation), unpaired_(unpaired) {}

    void add(const Alignment& read, const StrandTracks& tracks) {
        if (read.contig != contig_) waiting_.clear();
        contig_ = read.contig;
        Traced traced{read.span, {}};
        for (std::size_t t = 0; t < tracks.size(); ++t) {
            if (tracks[t] != nullptr) traced.signatures[t] = signature_on(*tracks[t], read);
        }
        Position length = read.span.length();
        for (const Interval intron : read.introns) length -= intron.length();
        ++read_lengths_[length];

        if (unpaired_ || !read.has(Alignment::paired)) {
            const std::uint64_t mate = read.has(Alignment::second_mate) ? 1 : 0;
            count(hash_bytes(read.name, mate), read.hits == 1, traced, nullptr);
        } else if (!read.has(Alignment::mate_unmapped) && read.mate_contig == read.contig) {
            pair_up(read, std::move(traced));
        }
    }

    SignatureFile finish() {
        std::ranges::stable_sort(ambiguous_, {}, &Place::read);
        std::vector<SignatureCount*> places;
        for (auto first = ambiguous_.begin(); first != ambiguous_.end();) {
            places.clear();
            for (const auto read = first->read; first != ambiguous_.end() && first->read == read;
                 ++first) {
                if (first->count != nullptr) places.push_back(first->count);
            }
            share_read(places);
        }
        const auto commonest = std::ranges::max_element(
            read_lengths_, {}, [](const auto& entry) { return entry.second; });
        if (commonest != read_lengths_.end()) file_.read_length = commonest->first;
        if (const auto [n, sum, squares] = fragment_lengths_; n > 0) {
            file_.fragment_length = sum / n;
            file_.fragment_length_sd = std::sqrt(std::max(0.0, squares - sum * sum / n) / n);
        }
        return std::move(file_);
    }

private:
    struct Traced {
        Interval span;
        std::array<Signature, 3> signatures;  // by strand
    };
    struct Place {
        std::uint64_t read;
        SignatureCount* count;  // null for an alignment that fits nowhere
    };
    struct Moments {
        double n = 0;
        double sum = 0;
        double squares = 0;
    };
    // Where the awaited mate starts, where its partner does, their name, and the mate's flags.
    using MateKey = std::tuple<Position, Position, std::uint64_t, int>;

    void pair_up(const Alignment& read, Traced traced) {
        const std::uint64_t name = hash_bytes(read.name);
        const int flags = read.flags & (Alignment::second_mate | Alignment::secondary);
        const MateKey own{read.span.start, read.mate_start, name, flags};
        const auto partner = waiting_.lower_bound(own);
        if (partner != waiting_.end() && partner->first == own) {
            count(name, read.hits == 1, partner->second, &traced);
            waiting_.erase(partner);
        } else if (read.mate_start >= read.span.start) {
            waiting_.emplace(
                MateKey{read.mate_start, read.span.start, name, flags ^ Alignment::second_mate},
                std::move(traced));
        }
    }

    void count(std::uint64_t name, bool aligned_once, const Traced& read, const Traced* mate) {
        places_.clear();
        for (std::size_t t = 0; t < read.signatures.size(); ++t) {
            if (read.signatures[t].empty()) continue;
            Signatures key{read.signatures[t], {}};
            if (mate != nullptr) {
                key.second = mate->signatures[t];
                if (key.second.empty()) continue;
                if (key.second < key.first) std::swap(key.first, key.second);
                if (part_ways(key)) continue;
                measure_fragment(key, hull(read.span, mate->span));
            }
            places_.push_back(&file_.counts[key]);
        }
        if (aligned_once) {
            share_read(places_);
            return;
        }
        if (places_.empty()) places_.push_back(nullptr);
        for (SignatureCount* place : places_) ambiguous_.push_back({name, place});
    }

    void share_read(const std::vector<SignatureCount*>& places) {
        ++file_.reads;
        for (SignatureCount* place : places) {
            place->weighted += 1 / static_cast<double>(places.size());
            if (places.size() == 1) ++place->unique;
        }
    }

    // The length is known where no subexon lies unseen between the mates.
    void measure_fragment(const Signatures& mates, Interval span) {
        if (mates.second.front() - 1 > mates.first.back()) return;
        Signature both;
        std::ranges::set_union(mates.first, mates.second, std::back_inserter(both));
        Position bases = 0;
        for (const NodeId id : both) {
            const Interval subexon = annotation_.subexons.at(id).span;
            bases += std::min(span.end, subexon.end) - std::max(span.start, subexon.start);
        }
        const auto length = static_cast<double>(bases);
        ++fragment_lengths_.n;
        fragment_lengths_.sum += length;
        fragment_lengths_.squares += length * length;
    }

    const RefinedAnnotation& annotation_;
    bool unpaired_;
    int contig_ = -1;
    std::multimap<MateKey, Traced> waiting_;
    std::vector<SignatureCount*> places_;
    std::vector<Place> ambiguous_;  // of reads that may have alignments yet to come
    std::map<Position, std::size_t> read_lengths_;
    Moments fragment_lengths_;
    SignatureFile file_;
};

}  // namespace

SignatureFile count_signatures(AlignmentFile& alignments, const RefinedAnnotation& annotation,
                               bool unpaired) {
    const std::vector<StrandTracks> tracks = tracks_by_contig(alignments, annotation);
    SignatureCounter counter(annotation, unpaired);
    for (Alignment read; alignments.next(read);) {
        if (read.contig < 0 || read.has(Alignment::unmapped) || read.has(Alignment::qc_failed) ||
            read.has(Alignment::supplementary)) {
            continue;
        }
        counter.add(read, tracks[static_cast<std::size_t>(read.contig)]);
    }
    return counter.finish();
}

}  // namespace mcsplicer::legacy
