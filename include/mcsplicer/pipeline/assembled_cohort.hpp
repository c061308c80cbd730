#pragma once

#include "mcsplicer/io/output_file.hpp"
#include "mcsplicer/pipeline/cohort.hpp"
#include "mcsplicer/tables/assembled_gtf.hpp"

namespace mcsplicer {

// The annotation to quantify with: the transcripts in `named`, which is by the cohort's genes, and
// the carriers and paths that `discover` would write. The carriers keep a junction whose transcript
// is in doubt. Annotated genes that were not selected stay, as they would in `quant`.
void write_assembled_cohort(const Cohort& cohort, const std::vector<std::vector<NamedGene>>& named,
                            OutputFile& file);

}  // namespace mcsplicer
