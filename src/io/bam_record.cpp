#include "mcsplicer/io/bam_record.hpp"

#include <htslib/sam.h>

#include <array>
#include <bit>
#include <cstring>
#include <limits>

#include "mcsplicer/core/vectorised.hpp"

namespace mcsplicer {
namespace {

using RecordBytes = std::span<const std::uint8_t>;

// htslib's le_to_u32 does the same by an unaligned load, which clang's sanitizer refuses.
std::uint32_t little_endian_word(const std::uint8_t* bytes) {
    std::uint32_t word = 0;
    for (unsigned i = 0; i < sizeof word; ++i) word |= std::uint32_t{bytes[i]} << (8 * i);
    return word;
}

std::uint32_t cigar_step(const void* cigar, std::size_t i) {
    std::uint32_t step = 0;
    std::memcpy(&step, static_cast<const char*>(cigar) + i * sizeof step, sizeof step);
    return step;
}

// An aligner that misplaces one end of an intron must make up the difference with an indel nearby.
// Sequencing errors make indels too, but short ones.
[[gnu::noinline]] void mark_slipped(const void* cigar, std::size_t steps, Alignment& alignment) {
    constexpr Position beside = 20;
    constexpr Position shortest_slip = 3;
    const std::vector<Interval>& introns = alignment.introns;
    std::array<Position, 64> shift{};
    const std::size_t marked = std::min(introns.size(), shift.size());
    std::size_t first = 0;
    Position at = alignment.position;
    for (std::size_t i = 0; i < steps; ++i) {
        const std::uint32_t step = cigar_step(cigar, i);
        const Position length = bam_cigar_oplen(step);
        const bool deletion = bam_cigar_op(step) == BAM_CDEL;
        if (deletion || bam_cigar_op(step) == BAM_CINS) {
            const Interval around{at - beside, at + (deletion ? length : 0) + beside};
            while (first < marked && introns[first].end <= around.start) ++first;
            for (std::size_t k = first; k < marked && introns[k].start < around.end; ++k)
                shift[k] += deletion ? length : -length;
        }
        if ((bam_cigar_type(bam_cigar_op(step)) & 2) != 0) at += length;
    }
    for (std::size_t k = 0; k < marked; ++k) {
        if (std::abs(shift[k]) >= shortest_slip) alignment.slipped |= std::uint64_t{1} << k;
    }
}

// BAM packs a base in four bits, of which C sets the second alone and G the third.
float gc_share(const std::uint8_t* packed, std::size_t bases) {
    if (bases == 0) return 0.5;
    using Words [[gnu::vector_size(16)]] = std::uint64_t;
    static constexpr auto last_bytes = [] {
        std::array<std::uint8_t, 2 * sizeof(Words)> mask{};
        std::fill(mask.begin() + sizeof(Words), mask.end(), 0xFF);
        return mask;
    }();
    const auto load = [](const std::uint8_t* from) {
        Words words;
        std::memcpy(&words, from, sizeof words);
        return words;
    };
    const auto count = [](Words words) {
        const Words strong = ((words >> 1U) ^ (words >> 2U)) & 0x1111111111111111U;
        return (strong + (strong >> 4U)) & 0x0F0F0F0F0F0F0F0FU;
    };
    const auto sum = [](Words bytes) { return (bytes[0] + bytes[1]) * 0x0101010101010101U >> 56U; };
    // Few enough bytes at a time that their sum fits in one.
    constexpr std::size_t stretch = 6 * sizeof(Words);
    std::size_t left = (bases + 1) / 2;
    std::uint64_t total = 0;
    if (left < sizeof(Words)) {
        Words padded{};
        std::memcpy(&padded, packed, left);
        total = sum(count(padded));
    } else {
        Words sums =
            count(load(packed + left - sizeof(Words)) & load(&last_bytes[left % sizeof(Words)]));
        for (; left > stretch; left -= stretch, packed += stretch, sums = Words{}) {
            for (std::size_t at = 0; at < stretch; at += sizeof(Words))
                sums += count(load(packed + at));
            total += sum(sums);
        }
        for (std::size_t at = 0; at < stretch; at += sizeof(Words)) {
            if (at + sizeof(Words) <= left) sums += count(load(packed + at));
        }
        total += sum(sums);
    }
    return static_cast<float>(static_cast<std::int64_t>(total)) /
           static_cast<float>(static_cast<std::int64_t>(bases));
}

// Only N is an intron. Introns with no aligned base between them are one, and one at either end
// of the read joins nothing.
void unpack_cigar(const void* cigar, std::size_t steps, Alignment& alignment, ShortGaps gaps) {
    alignment.slipped = 0;
    alignment.introns.clear();
    Position start = alignment.position;
    Position at = start;
    if (steps == 1 && bam_cigar_op(cigar_step(cigar, 0)) == BAM_CMATCH) {
        alignment.span = {start, start + bam_cigar_oplen(cigar_step(cigar, 0))};
        return;
    }
    for (std::size_t i = 0; i < steps; ++i) {
        const std::uint32_t step = cigar_step(cigar, i);
        const std::uint32_t operation = bam_cigar_op(step);
        if ((bam_cigar_type(operation) & 2) == 0) continue;
        const Position end = at + bam_cigar_oplen(step);
        if (operation == BAM_CREF_SKIP && end > at) {
            if (at == start) {
                start = end;
            } else if (!alignment.introns.empty() && alignment.introns.back().end == at) {
                alignment.introns.back().end = end;
            } else {
                alignment.introns.push_back({at, end});
            }
        }
        at = end;
    }
    if (!alignment.introns.empty() && alignment.introns.back().end == at) {
        at = alignment.introns.back().start;
        alignment.introns.pop_back();
    }
    alignment.span = {start, at};
    if (alignment.introns.empty()) return;
    if (gaps == ShortGaps::close) {
        std::erase_if(alignment.introns,
                      [](Interval gap) { return gap.length() <= longest_short_gap; });
    }
    if (steps > 2 * alignment.introns.size() + 2) mark_slipped(cigar, steps, alignment);
}

// 0 for a type of no fixed size.
std::size_t tag_type_size(std::uint8_t type) {
    if (type == 'C' || type == 'c' || type == 'A') return 1;
    if (type == 'S' || type == 's') return 2;
    if (type == 'I' || type == 'i' || type == 'f') return 4;
    return type == 'd' ? 8 : 0;
}

// Of the value that `rest` begins with; 0 if it is malformed.
std::size_t tag_value_size(std::uint8_t type, RecordBytes rest) {
    constexpr std::size_t array_prefix = 5;
    std::size_t size = tag_type_size(type);
    if (type == 'Z' || type == 'H') {
        const auto* end =
            static_cast<const std::uint8_t*>(std::memchr(rest.data(), 0, rest.size()));
        if (end != nullptr) size = static_cast<std::size_t>(end - rest.data()) + 1;
    } else if (type == 'B' && rest.size() >= array_prefix && tag_type_size(rest[0]) > 0) {
        size = array_prefix + tag_type_size(rest[0]) * little_endian_word(&rest[1]);
    }
    return size <= rest.size() ? size : 0;
}

Strand strand_of_tag(std::uint8_t value) {
    if (value == '+') return Strand::plus;
    return value == '-' ? Strand::minus : Strand::unknown;
}

// STAR's jM, an array of bytes with a motif for each junction: 0 for none, odd on the plus strand
// and even on the minus strand, and 20 more where the junction is annotated.
Strand strand_of_motifs(RecordBytes array) {
    constexpr std::size_t array_prefix = 5;
    constexpr int annotated = 20;
    constexpr int last_motif = 6;
    if (tag_type_size(array[0]) != 1) return Strand::unknown;
    Strand strand = Strand::unknown;
    for (const int code : array.subspan(array_prefix)) {
        const int motif = code >= annotated ? code - annotated : code;
        if (motif == 0 || motif > last_motif) continue;
        const Strand own = motif % 2 == 1 ? Strand::plus : Strand::minus;
        if (strand != Strand::unknown && strand != own) return Strand::unknown;
        strand = own;
    }
    return strand;
}

// One walk over the tags, where bam_aux_get would take one for each. XS:i is a score, and ts is
// relative to the read.
void unpack_tags(RecordBytes tags, Alignment& alignment) {
    constexpr std::size_t prefix = 3;  // the name and the type
    const bool spliced = !alignment.introns.empty();
    alignment.hits = 0;
    alignment.tagged = Strand::unknown;
    if (!spliced && tags.size() > prefix && std::memcmp(tags.data(), "NHC", prefix) == 0) {
        alignment.hits = tags[prefix];
        return;
    }
    int best_rank = std::numeric_limits<int>::max();
    const auto offer = [&](int rank, Strand strand) {
        if (strand == Strand::unknown || rank > best_rank) return;
        best_rank = rank;
        alignment.tagged = strand;
    };
    while (tags.size() > prefix) {
        const std::size_t size = tag_value_size(tags[2], tags.subspan(prefix));
        if (size == 0) return;
        if (tags[0] == 'N' && tags[1] == 'H') {
            alignment.hits = static_cast<int>(
                std::clamp<std::int64_t>(tags[2] == 'C' ? tags[prefix] : bam_aux2i(&tags[2]), 0,
                                         std::numeric_limits<int>::max()));
            if (!spliced) return;
        } else if (spliced && tags[2] == 'A') {
            const Strand strand = strand_of_tag(tags[prefix]);
            if (tags[0] == 'X' && tags[1] == 'S') offer(0, strand);
            if (tags[0] == 'T' && tags[1] == 'S') offer(1, strand);
            if (tags[0] == 't' && tags[1] == 's')
                offer(2, alignment.has(Alignment::reverse) ? opposite(strand) : strand);
        } else if (spliced && tags[0] == 'j' && tags[1] == 'M' && tags[2] == 'B') {
            offer(3, strand_of_motifs(tags.subspan(prefix, size)));
        }
        tags = tags.subspan(prefix + size);
    }
}

// The fixed fields of a record in a file (SAM specification, section 4.2).
struct StoredFields {
    std::uint32_t block_size;
    std::int32_t contig;
    std::int32_t position;
    std::uint8_t name_size;
    std::uint8_t mapq;
    std::uint16_t bin;
    std::uint16_t cigar_steps;
    std::uint16_t flags;
    std::uint32_t bases;
    std::int32_t mate_contig;
    std::int32_t mate_position;
    std::int32_t template_length;
};
static_assert(sizeof(StoredFields) == 36);

}  // namespace

void unpack(const bam1_t& record, Alignment& alignment, ShortGaps gaps) {
    const bam1_core_t& core = record.core;
    alignment.name = {bam_get_qname(&record),
                      static_cast<std::size_t>(std::max(0, core.l_qname - core.l_extranul - 1))};
    alignment.contig = core.tid;
    alignment.position = core.pos;
    alignment.mate_contig = core.mtid;
    alignment.mate_start = core.mpos;
    alignment.flags = core.flag;
    alignment.mapq = core.qual;
    unpack_cigar(bam_get_cigar(&record), core.n_cigar, alignment, gaps);
    alignment.gc = gc_share(bam_get_seq(&record), static_cast<std::size_t>(core.l_qseq));
    unpack_tags({bam_get_aux(&record), record.data + record.l_data}, alignment);
}

MCSPLICER_VECTORISED std::size_t unpack_in_place(RecordBytes bytes, int contigs,
                                                 Alignment& alignment, ShortGaps gaps) {
    StoredFields fields{};
    if (std::endian::native != std::endian::little || bytes.size() < sizeof fields) return 0;
    std::memcpy(&fields, bytes.data(), sizeof fields);
    const std::size_t size = sizeof fields.block_size + fields.block_size;
    const std::size_t cigar = sizeof fields + fields.name_size;
    const std::size_t bases = fields.bases;
    const std::size_t tags = cigar + 4 * std::size_t{fields.cigar_steps} + (bases + 1) / 2 + bases;
    if (size >= bytes.size() || tags > size || fields.name_size == 0 || bytes[cigar - 1] != 0 ||
        std::min(fields.contig, fields.mate_contig) < -1 ||
        std::max(fields.contig, fields.mate_contig) >= contigs) {
        return 0;
    }
    if (fields.cigar_steps > 0 &&
        little_endian_word(&bytes[cigar]) == bam_cigar_gen(fields.bases, BAM_CSOFT_CLIP)) {
        return 0;
    }
    // The block has only just been written, and is too large for the nearest cache.
    constexpr std::size_t ahead = 512;
    if (size + 2 * ahead < bytes.size()) {
        for (std::size_t line = 0; line < 4; ++line) __builtin_prefetch(&bytes[ahead + 64 * line]);
    }
    alignment.name = {reinterpret_cast<const char*>(&bytes[sizeof fields]), fields.name_size - 1U};
    alignment.contig = fields.contig;
    alignment.position = fields.position;
    alignment.mate_contig = fields.mate_contig;
    alignment.mate_start = fields.mate_position;
    alignment.flags = fields.flags;
    alignment.mapq = fields.mapq;
    unpack_cigar(&bytes[cigar], fields.cigar_steps, alignment, gaps);
    alignment.gc = gc_share(&bytes[cigar + 4 * std::size_t{fields.cigar_steps}], bases);
    unpack_tags(bytes.subspan(tags, size - tags), alignment);
    return size;
}

}  // namespace mcsplicer
