#pragma once

#include <span>
#include <string>
#include <vector>

#include "mcsplicer/core/worker_pool.hpp"
#include "mcsplicer/pipeline/sequence_output.hpp"
#include "mcsplicer/sequence/splice_sites.hpp"

namespace mcsplicer {

// A row for each allele of a VCF or BCF file and each of the genes' `sites` that it changes, in the
// file's order. Throws DataError if a REF is not the genome's, or no variant is on its contigs.
void write_variant_table(const std::string& path, const Genome& genome,
                         const std::vector<Gene>& genes, std::span<const GeneSite> sites,
                         WorkerPool& pool, SequenceOutput& output);

}  // namespace mcsplicer
