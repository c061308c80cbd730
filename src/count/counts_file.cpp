#include "mcsplicer/count/counts_file.hpp"

#include <fmt/format.h>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/packing.hpp"

namespace mcsplicer {
namespace {

constexpr std::size_t frame_size_bytes = 4;

void write_frame(OutputFile& file, std::string_view payload) {
    std::string size;
    for (std::size_t i = 0; i < frame_size_bytes; ++i)
        size += static_cast<char>(payload.size() >> (8 * i));
    file.write(size);
    file.write(payload);
}

std::uint64_t code_of(std::optional<Strandedness> strandedness) {
    return strandedness ? static_cast<std::uint64_t>(*strandedness) + 1 : 0;
}

std::optional<Strandedness> unpack_strandedness(Unpacker& in) {
    const std::uint64_t code = in.below(4);
    return code == 0 ? std::nullopt : std::optional(static_cast<Strandedness>(code - 1));
}

int unpack_int(Unpacker& in) {
    return static_cast<int>(in.below(INT32_MAX));
}

void pack_facts(const SampleFacts& facts, Packer& out) {
    const Library& library = facts.library;
    const ReadOptions& options = facts.options;
    for (const std::uint64_t code :
         {code_of(library.strandedness), code_of(library.detected), code_of(options.strandedness)})
        out.natural(code);
    for (const bool flag :
         {library.long_reads, options.fractional_multimappers, options.drop_duplicates})
        out.natural(flag ? 1 : 0);
    for (const int value : {library.read_length, options.min_mapq, facts.header.renamed})
        out.natural(static_cast<std::uint64_t>(value));
    out.real(library.sense_share);
    out.real(library.paired_share);
    for (const std::uint64_t records : facts.records.by_fate) out.natural(records);
    out.natural(facts.records.duplicates);
    out.natural(facts.head_size);
    out.text(facts.header.contigs);
    out.natural(facts.header.loci_off_header);
}

void pack_discovery(const DiscoveryOptions& options, Packer& out) {
    out.natural(options.annotated_only ? 1 : 0);
    out.real(options.min_fragments);
    out.natural(static_cast<std::uint64_t>(options.min_overhang));
    out.real(options.min_share);
    out.real(options.min_retention);
}

SampleFacts unpack_facts(Unpacker& in) {
    SampleFacts facts;
    Library& library = facts.library;
    ReadOptions& options = facts.options;
    library.strandedness = unpack_strandedness(in).value_or(Strandedness::unstranded);
    library.detected = unpack_strandedness(in);
    options.strandedness = unpack_strandedness(in);
    for (bool* flag :
         {&library.long_reads, &options.fractional_multimappers, &options.drop_duplicates})
        *flag = in.flag();
    for (int* value : {&library.read_length, &options.min_mapq, &facts.header.renamed})
        *value = unpack_int(in);
    library.sense_share = in.real();
    library.paired_share = in.real();
    for (std::uint64_t& records : facts.records.by_fate) records = in.natural();
    facts.records.duplicates = in.natural();
    facts.head_size = in.natural();
    facts.header.contigs = in.text();
    facts.header.loci_off_header = in.natural();
    return facts;
}

}  // namespace

std::uint64_t fingerprint(const Annotation& annotation) {
    std::uint64_t hash = annotation.genes.size();
    for (const Gene& in_use : annotation.genes) {
        const Gene& gene = annotation.as_written(in_use);
        hash = hash_step(hash_bytes(gene.contig, hash_bytes(gene.id, hash)),
                         static_cast<std::uint64_t>(gene.strand));
        for (const Transcript& transcript : gene.transcripts) {
            hash = hash_step(hash_bytes(transcript.id, hash), transcript.carrier ? 1 : 0);
            for (const Interval& exon : transcript.exons) {
                hash = hash_step(hash_step(hash, static_cast<std::uint64_t>(exon.start)),
                                 static_cast<std::uint64_t>(exon.end));
            }
        }
    }
    return hash;
}

void write_counts_header(OutputFile& file, const CountsHeader& header) {
    Packer out;
    out.natural(counts_format_version);
    out.natural(header.annotation);
    out.text(header.sample);
    pack_facts(header.facts, out);
    pack_discovery(header.discovery, out);
    out.natural(header.loci);
    out.natural(header.facts.lacks_bases ? 1 : 0);
    out.natural(header.discovery.fewer_if_shallow ? 1 : 0);
    file.write(counts_magic);
    write_frame(file, out.bytes());
}

void write_counts_locus(OutputFile& file, std::string_view encoded) {
    write_frame(file, encoded);
}

CountsReader::CountsReader(InputFile input) : file_(std::move(input)) {
    if (const std::string start = file_.read(counts_magic.size()); start != counts_magic) {
        if (counts_magic.starts_with(start)) fail_damaged();
        throw DataError(fmt::format(
            "{}: the file is not BAM, CRAM, SAM or a counts file; give aligned reads here",
            path()));
    }
    const std::string frame = read_frame();
    try {
        Unpacker in(frame);
        header_.version = in.natural();
        if (header_.version < 1 || header_.version > counts_format_version) {
            throw DataError(
                fmt::format("{}: counts format {} is not known to this mcsplicer, which reads "
                            "formats 1 to {}; upgrade it",
                            path(), header_.version, counts_format_version));
        }
        header_.annotation = in.natural();
        header_.sample = in.text();
        header_.facts = unpack_facts(in);
        header_.discovery = {in.flag(), in.real(), unpack_int(in), in.real(), in.real()};
        header_.loci = in.natural();
        header_.facts.exons_only = header_.version == 1;
        header_.facts.lacks_bases = header_.version > 1 && in.flag();
        header_.discovery.fewer_if_shallow = header_.version > 1 && in.flag();
        if (!in.done() || header_.facts.head_size > header_.loci) fail_damaged();
    } catch (const MalformedBytes&) {
        fail_damaged();
    }
}

void CountsReader::fail_damaged() const {
    throw DataError(fmt::format(
        "{}: the counts file is cut off or corrupt; make it again with `mcsplicer count`", path()));
}

std::string CountsReader::read_frame() {
    const std::string prefix = file_.read(frame_size_bytes);
    if (prefix.size() < frame_size_bytes) fail_damaged();
    std::size_t size = 0;
    for (std::size_t i = 0; i < frame_size_bytes; ++i)
        size |= std::size_t{static_cast<unsigned char>(prefix[i])} << (8 * i);
    std::string payload = file_.read(size);
    if (payload.size() < size) fail_damaged();
    return payload;
}

std::optional<std::string> CountsReader::next_locus() {
    if (loci_read_ == header_.loci) {
        if (!file_.read(1).empty()) fail_damaged();
        return std::nullopt;
    }
    ++loci_read_;
    return read_frame();
}

}  // namespace mcsplicer
