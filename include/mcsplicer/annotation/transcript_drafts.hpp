#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "mcsplicer/annotation/feature_reader.hpp"
#include "mcsplicer/annotation/name_table.hpp"

namespace mcsplicer {

// A transcript as the file gives it. Its names are indices in Drafts::names, or 0 for none.
struct TranscriptDraft {
    std::vector<Interval> exons;  // in any order; they may repeat or overlap
    NameTable::Index contig = 0;
    NameTable::Index gene_id = 0;
    NameTable::Index id = 0;
    NameTable::Index gene_name = 0;
    NameKey gene_name_key = NameKey::none;
    Strand strand = Strand::unknown;
    FeatureKind made_of = FeatureKind::ignored;  // the best kind of line seen
    bool carrier = false;
    bool assembled = false;
    bool path = false;
    bool fitted = false;  // `exons` has had its spare capacity taken once
};

struct Drafts {
    NameTable names;
    std::vector<TranscriptDraft> transcripts;
    std::vector<std::string> on_both_strands;  // ids of transcripts left out for that
    bool has_gene_ids = false;                 // as opposed to transcript ids in their place
    std::map<NameTable::Index, std::set<std::string>> contig_aliases;
};

// Gathers each transcript's lines and finds its gene. Nothing but the order of the result depends
// on the order of the lines.
Drafts read_drafts(const std::string& path);

}  // namespace mcsplicer
