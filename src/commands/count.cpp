#include "mcsplicer/commands/count.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/count/counts_file.hpp"
#include "mcsplicer/pipeline/output_guard.hpp"
#include "mcsplicer/pipeline/sample_review.hpp"

namespace mcsplicer {

void run_count(const CountOptions& options) {
    if (options.output == "-" && isatty(STDOUT_FILENO) != 0) {
        throw UsageError("a counts file is binary; name one with -o");
    }
    refuse_clashing_paths(options.input.paths(), {options.output});
    refuse_replacing("-o", options.output, {Content::annotation, Content::cohort_gtf});
    OutputFile file(options.output, OutputFile::Compression::bgzip);
    Cohort cohort(options.input);
    if (cohort.samples.size() > 1) {
        throw UsageError(
            "a counts file holds one sample; count each input by itself, or give lanes the same "
            "--sample");
    }
    refuse_counts_files(cohort.samples, "count");
    Sample& sample = cohort.samples.front();

    const CountedSample counted = store_counts(cohort, sample);
    review_sample(cohort, sample, counted);
    const StoredSample& stored = cohort.stored.samples.front().value();
    const std::vector<std::size_t> order = stored.loci();
    write_counts_header(file, {fingerprint(cohort.annotation), sample.named ? sample.name : "",
                               counted.facts, options.input.discovery, order.size()});
    for (const std::size_t locus : order)
        write_counts_locus(file, cohort.stored.spool.get(stored.pieces[locus]));
    file.commit();
}

}  // namespace mcsplicer
