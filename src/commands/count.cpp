#include "mcsplicer/commands/count.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/count/counts_codec.hpp"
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

    Spool spool;
    std::vector<Spool::Piece> pieces(cohort.map.loci.size());
    std::vector<std::size_t> order;
    const CountedSample counted =
        count_sample(cohort, sample,
                     {[&](const std::vector<LocusCounts>& head, const Library&, WorkerPool&) {
                          for (const LocusCounts& counts : head) order.push_back(counts.locus);
                      },
                      [&](const LocusCounts& counts) {
                          pieces[counts.locus] = spool.put(encode_locus(counts));
                      }});
    review_sample(cohort, sample, counted);

    std::vector<bool> in_head(pieces.size());
    for (const std::size_t locus : order) in_head[locus] = true;
    for (std::size_t locus = 0; locus < pieces.size(); ++locus) {
        if (!in_head[locus] && pieces[locus].size > 0) order.push_back(locus);
    }
    write_counts_header(
        file, {fingerprint(cohort.annotation.genes), sample.named ? sample.name : "", counted.facts,
               options.input.discovery, order.size()});
    for (const std::size_t locus : order) write_counts_locus(file, spool.get(pieces[locus]));
    file.commit();
}

}  // namespace mcsplicer
