#include "mcsplicer/io/record_codec.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "mcsplicer/core/hash.hpp"

namespace mcsplicer {

namespace {

constexpr std::size_t new_gc = 127;

std::size_t slot_of_gc(float gc) {
    return std::min(new_gc - 1, static_cast<std::size_t>(static_cast<int>(gc * (new_gc - 1))));
}

}  // namespace

void RecordCodec::write_name(std::string_view name, Packer& out) {
    const std::size_t mask = names_.size() - 1;
    std::uint16_t& known = name_by_hash_[table_hash(name) & (name_by_hash_.size() - 1)];
    if (names_[known] == name) return out.natural(2 * ((latest_name_ - known) & mask) + 1);
    const std::string_view last = names_[latest_name_];
    const auto shared = static_cast<std::size_t>(
        std::mismatch(name.begin(), name.end(), last.begin(), last.end()).first - name.begin());
    out.natural(2 * shared);
    out.text(name.substr(shared));
    known = static_cast<std::uint16_t>(latest_name_ = (latest_name_ + 1) & mask);
    names_[latest_name_] = name;
}

std::string_view RecordCodec::read_name(Unpacker& in) {
    const std::size_t mask = names_.size() - 1;
    const std::uint64_t code = in.natural();
    if (code % 2 == 1) return names_[(latest_name_ - code / 2) & mask];
    const std::string& last = names_[latest_name_];
    latest_name_ = (latest_name_ + 1) & mask;
    return names_[latest_name_].assign(last, 0, code / 2).append(in.text());
}

void RecordCodec::write_gc(float gc, Packer& out) {
    const std::size_t slot = slot_of_gc(gc);
    if (gc_[slot] == gc) return out.natural(slot);
    out.natural(new_gc);
    out.natural(std::bit_cast<std::uint32_t>(gc_[slot] = gc));
}

float RecordCodec::read_gc(Unpacker& in) {
    const std::size_t slot = in.natural();
    if (slot < new_gc) return gc_[slot];
    const auto gc = std::bit_cast<float>(static_cast<std::uint32_t>(in.natural()));
    return gc_[slot_of_gc(gc)] = gc;
}

[[gnu::flatten]] void RecordCodec::write(const Alignment& record, Packer& out) {
    const Setting setting{record.contig, record.mate_contig, record.mapq, record.hits};
    const bool unusual =
        setting != setting_ || record.slipped != 0 || record.span.start != record.position;
    out.natural(record.flags);
    out.natural(8 * record.introns.size() + 2 * static_cast<std::size_t>(record.tagged) +
                (unusual ? 1 : 0));
    out.integer(record.position - std::exchange(position_, record.position));
    if (unusual) {
        setting_ = setting;
        for (const int value : {setting.contig, setting.mate_contig, setting.mapq, setting.hits})
            out.integer(value);
        out.natural(record.slipped);
        out.integer(record.span.start - record.position);
    }
    out.integer(record.mate_start - record.position);
    Position at = record.span.start;
    for (const Interval& intron : record.introns) {
        for (const Position next : {intron.start, intron.end})
            out.natural(static_cast<std::uint64_t>(next - std::exchange(at, next)));
    }
    out.natural(static_cast<std::uint64_t>(record.span.end - at));
    write_gc(record.gc, out);
    write_name(record.name, out);
}

[[gnu::flatten]] void RecordCodec::read(Unpacker& in, Alignment& record) {
    record.flags = static_cast<std::uint16_t>(in.natural());
    const std::uint64_t shape = in.natural();
    record.tagged = static_cast<Strand>(shape / 2 % 4);
    Position at = record.position = position_ += in.integer();
    record.slipped = 0;
    if (shape % 2 == 1) {
        for (int* value : {&setting_.contig, &setting_.mate_contig, &setting_.mapq, &setting_.hits})
            *value = static_cast<int>(in.integer());
        record.slipped = in.natural();
        at += in.integer();
    }
    record.contig = setting_.contig;
    record.mate_contig = setting_.mate_contig;
    record.mapq = setting_.mapq;
    record.hits = setting_.hits;
    record.mate_start = record.position + in.integer();
    record.span.start = at;
    const auto next = [&] { return at += static_cast<Position>(in.natural()); };
    record.introns.clear();
    for (std::uint64_t left = shape / 8; left > 0; --left)
        record.introns.push_back({next(), next()});
    record.span.end = next();
    record.gc = read_gc(in);
    record.name = read_name(in);
}

}  // namespace mcsplicer
