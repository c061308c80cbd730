#include "mcsplicer/annotation/coding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <unordered_map>
#include <utility>

#include "mcsplicer/annotation/annotation.hpp"
#include "mcsplicer/annotation/feature_reader.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"
#include "mcsplicer/io/temporary_file.hpp"

namespace mcsplicer {
namespace {

struct CodingPiece {
    Interval span;
    int phase = 0;
    bool is_stop_codon = false;
};

struct CodingLines {
    std::vector<CodingPiece> pieces;
    ReferenceTag tag = ReferenceTag::none;
};

// By the contig and the transcript's id, with a tab between.
using CodingByTranscript = std::unordered_map<std::string, CodingLines>;

CodingByTranscript read_coding_lines(const std::string& path) {
    CodingByTranscript found;
    std::unordered_map<std::string, std::string> other_keys;
    for (FeatureReader reader(path, true); reader.next();) {
        const Feature& feature = reader.feature();
        const Attributes& names = reader.attributes();
        const auto key = [&](std::string_view id) {
            return fmt::format("{}\t{}", as_utf8(feature.contig), id);
        };
        // The transcripts that the line speaks of, as read_drafts names them.
        std::vector<std::string_view> ids = {names.transcript_id};
        if (!feature.exonic() && !names.id.empty()) {
            ids = {names.id};
            if (!names.transcript_id.empty() && names.id != names.transcript_id &&
                names.id.ends_with(names.transcript_id)) {
                other_keys.emplace(key(names.id), key(names.transcript_id));
            }
        } else if (!reader.parents().empty() && (names.gff3 || names.transcript_id.empty())) {
            ids = reader.parents();
        } else if (names.transcript_id.empty()) {
            ids = {names.gene_id.empty() ? names.id : names.gene_id};
        }
        const std::string type = lowercase(feature.type);
        const bool codes = type == "cds" || type == "stop_codon";
        if (!codes && names.reference_tag == ReferenceTag::none) continue;
        const int phase = feature.phase == "1" ? 1 : feature.phase == "2" ? 2 : 0;
        for (const std::string_view id : ids) {
            CodingLines& lines = found[key(id)];
            lines.tag = std::min(lines.tag, names.reference_tag);
            if (codes) lines.pieces.push_back({feature.span, phase, type != "cds"});
        }
    }
    for (const auto& [key, other] : other_keys) {
        if (auto entry = found.extract(key)) {
            CodingLines& lines = found[other];
            lines.tag = std::min(lines.tag, entry.mapped().tag);
            std::ranges::copy(entry.mapped().pieces, std::back_inserter(lines.pieces));
        }
    }
    return found;
}

Coding coding_of(const Transcript& transcript, Strand strand, CodingLines lines) {
    // One id may stand for copies at several loci.
    std::erase_if(lines.pieces, [&](const CodingPiece& piece) {
        return !any_overlaps(transcript.exons, piece.span);
    });
    Coding coding{.tag = lines.tag};
    if (strand == Strand::unknown ||
        std::ranges::all_of(lines.pieces, &CodingPiece::is_stop_codon)) {
        return coding;
    }
    for (const CodingPiece& piece : lines.pieces) coding.cds.push_back(piece.span);
    coding.cds = merged(std::move(coding.cds));
    coding.phase = std::ranges::min(lines.pieces, {}, [strand](const CodingPiece& piece) {
                       return strand == Strand::plus ? piece.span.start : -piece.span.end;
                   }).phase;
    return coding;
}

CodingAnnotation read_file_twice(const std::string& path) {
    CodingAnnotation result{read_annotation(path).genes};
    const CodingByTranscript lines = read_coding_lines(path);
    for (const Gene& gene : result.genes) {
        std::vector<Coding>& coding = result.coding.emplace_back();
        for (const Transcript& transcript : gene.transcripts) {
            const auto found = lines.find(gene.contig + '\t' + transcript.id);
            coding.push_back(found == lines.end()
                                 ? Coding{}
                                 : coding_of(transcript, gene.strand, found->second));
            result.has_cds |= coding.back().codes();
        }
    }
    return result;
}

}  // namespace

CodingAnnotation read_coding_annotation(const std::string& path) {
    std::error_code missing;
    if (path != "-" && std::filesystem::is_regular_file(path, missing))
        return read_file_twice(path);
    TemporaryFile copy;
    std::string text;
    LineReader pipe(path);
    for (std::string_view line; pipe.next(line);) {
        constexpr std::size_t chunk_bytes = std::size_t{1} << 20U;
        text.append(line) += '\n';
        if (text.size() > chunk_bytes) copy.append(std::exchange(text, {}));
    }
    copy.append(text);
    try {
        return read_file_twice(copy.path());
    } catch (const DataError& error) {
        const std::string message = error.what();
        if (!message.starts_with(copy.path())) throw;
        throw DataError((path == "-" ? "standard input" : path) +
                        message.substr(copy.path().size()));
    }
}

}  // namespace mcsplicer
