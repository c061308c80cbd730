#include "mcsplicer/io/variant_reader.hpp"

#include <fmt/format.h>
#include <htslib/bgzf.h>
#include <htslib/vcf.h>

#include <optional>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"
#include "mcsplicer/io/fasta_reader.hpp"
#include "mcsplicer/io/hts_pointer.hpp"
#include "mcsplicer/io/line_reader.hpp"

namespace mcsplicer {
namespace {

// Nothing unless all are bases.
std::optional<std::string> allele_bases(std::string_view allele) {
    std::string bases(allele);
    for (char& base : bases) base = plain_base(base);
    if (bases.empty() || bases.find('\0') != std::string::npos) return std::nullopt;
    return bases;
}

bool is_symbolic_allele(std::string_view allele) {
    return allele == "*" || allele.starts_with('.') || allele.ends_with('.') ||
           allele.find_first_of("<[]") != std::string_view::npos;
}

std::string allele_excerpt(std::string_view text) {
    constexpr std::size_t shown = 30;
    return as_utf8(text.substr(0, shown));
}

}  // namespace

// VCF goes through LineReader, since htslib gives no line numbers, reads a malformed position as
// another number, and takes no byte-order mark.
struct VariantReader::State {
    std::string path;
    std::optional<LineReader> lines;
    std::size_t columns = 0;  // of the header, or else of the first record
    bool has_header = false;
    HtsPointer<htsFile, hts_close> file;
    HtsPointer<bcf_hdr_t, bcf_hdr_destroy> header;
    HtsPointer<bcf1_t, bcf_destroy> record;
    std::int64_t records = 0;
};

VariantReader::VariantReader(const std::string& path) : state_(std::make_unique<State>()) {
    State& in = *state_;
    InputFile input(path);
    in.path = input.path();
    htsFormat format{};
    if (hts_detect_format(input.handle(), &format) < 0 || format.format != bcf) {
        in.lines.emplace(std::move(input));
        return;
    }
    in.file.reset(hts_hopen(input.handle(), "-", "r"));
    if (in.file) {
        input.release();
        in.header.reset(bcf_hdr_read(in.file.get()));
    }
    in.record.reset(bcf_init());
    if (!in.header || !in.record) {
        throw DataError(fmt::format("{}: the BCF header is damaged; make the file again", in.path));
    }
}

VariantReader::~VariantReader() = default;

bool VariantReader::next(VariantRecord& record) {
    if (!(state_->lines ? next_line(record) : next_binary(record))) return false;
    record.id = record.id == "." ? "" : as_utf8(record.id);
    return true;
}

bool VariantReader::next_line(VariantRecord& record) {
    State& in = *state_;
    for (std::string_view line; in.lines->next(line);) {
        std::vector<std::string_view> cells = split(trimmed(line), '\t');
        for (std::string_view& cell : cells) {
            cell = trimmed(cell);
            // A spreadsheet quotes cells that have a comma.
            if (cell.size() > 1 && cell.front() == '"' && cell.back() == '"') {
                cell = cell.substr(1, cell.size() - 2);
            }
        }
        // R and pandas write the header without its '#'.
        const bool is_header = cells[0] == "#CHROM" || (cells[0] == "CHROM" && in.columns == 0);
        if (is_header) {
            if (cells.size() < 5 || lowercase(cells[3]) != "ref" || lowercase(cells[4]) != "alt") {
                fail("the columns do not start with CHROM, POS, ID, REF and ALT; give a VCF");
            }
            in.has_header = true;
        }
        if (is_header || cells[0].starts_with('#') || trimmed(line).empty()) continue;
        if (cells.size() < 5) {
            fail(
                "lacks the tab-separated CHROM, POS, ID, REF and ALT of a VCF; is the file cut "
                "off, or of another kind?");
        }
        // A cut through ALT would leave another allele.
        if (!in.lines->line_was_ended() && cells.size() == 5 && in.columns > 5) {
            fail("is cut off; copy or make the file again");
        }
        in.columns = cells.size();
        const std::optional<std::int64_t> position = parse_integer(cells[1]);
        if (!position || *position < 0 || *position > Position{1} << 40U) {
            fail(fmt::format(
                "POS is '{}', which is no position; give a VCF, whose positions are plain "
                "digits without thousands separators",
                allele_excerpt(cells[1])));
        }
        in.lines->warn_if_garbled(cells[2]);
        record = {as_utf8(cells[0]), *position - 1, std::string(cells[2])};
        std::vector<std::string_view> alleles = split(cells[4], ',');
        alleles.insert(alleles.begin(), cells[3]);
        take_alleles(record, alleles);
        return true;
    }
    if (!in.has_header && in.columns == 0) {
        throw DataError(fmt::format(
            "{}: has neither variants nor a header; check the command that wrote it", in.path));
    }
    return false;
}

bool VariantReader::next_binary(VariantRecord& record) {
    State& in = *state_;
    bcf1_t* raw = in.record.get();
    ++in.records;
    const int status = bcf_read(in.file.get(), in.header.get(), raw);
    if (status == -1 && in.file->fp.bgzf->no_eof_block == 0 && in.file->fp.bgzf->errcode == 0) {
        return false;
    }
    if (status < 0 || bcf_unpack(raw, BCF_UN_STR) < 0 || raw->n_allele == 0) {
        fail("is cut off or damaged; copy or make the file again");
    }
    record = {as_utf8(bcf_seqname_safe(in.header.get(), raw)), raw->pos, raw->d.id};
    take_alleles(record, {raw->d.allele, raw->d.allele + raw->n_allele});
    return true;
}

void VariantReader::take_alleles(VariantRecord& record,
                                 const std::vector<std::string_view>& alleles) const {
    for (std::size_t i = 0; i < alleles.size(); ++i) {
        const std::string_view allele = trimmed(alleles[i]);
        if (std::optional<std::string> bases = allele_bases(allele)) {
            (i == 0 ? record.ref : record.alts.emplace_back()) = std::move(*bases);
        } else if (i > 0 && is_symbolic_allele(allele)) {
            // The others stand for no new allele at all.
            if (allele != "." && allele != "*" && allele != "<*>" && allele != "<NON_REF>") {
                ++record.symbolic_alts;
            }
        } else {
            fail(fmt::format("{} is '{}', not bases; in a VCF an indel starts with the base before",
                             i == 0 ? "REF" : "ALT", allele_excerpt(allele)));
        }
    }
}

void VariantReader::fail(std::string_view problem) const {
    if (state_->lines) state_->lines->fail(problem);
    throw DataError(fmt::format("{}, record {}: {}", state_->path, state_->records, problem));
}

}  // namespace mcsplicer
