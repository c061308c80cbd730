#include "mcsplicer/commands/discover.hpp"

#include <fmt/format.h>

#include "mcsplicer/annotation/gtf_writer.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/io/output_file.hpp"
#include "mcsplicer/pipeline/cohort.hpp"
#include "mcsplicer/pipeline/cohort_paths.hpp"
#include "mcsplicer/pipeline/output_guard.hpp"

namespace mcsplicer {

void run_discover(const DiscoverOptions& options) {
    refuse_clashing_paths(options.input.paths(), {options.output});
    refuse_replacing("-o", options.output, {Content::annotation});
    OutputFile file(options.output);
    InputOptions input = options.input;
    input.names_may_collide = true;
    Cohort cohort(std::move(input));
    refuse_counts_files(cohort.samples, "discover");
    if (options.input.discovery.annotated_only)
        log::warn(
            "with --annotated-only, discover adds no site; give that option to count or quant");
    discover_together(cohort, loci_with_heads(cohort));
    store_all_counts(cohort, Review::now);
    find_paths_together(cohort);

    std::size_t junctions = 0;
    std::size_t retained = 0;
    std::string text;
    for (std::size_t index = 0; index < cohort.map.loci.size(); ++index) {
        const std::span<const Gene> genes = cohort.map.loci[index].genes;
        text.clear();
        for (std::size_t g = 0; g < genes.size(); ++g) {
            if (!cohort.is_selected(genes[g])) continue;
            const Extension& extension = cohort.extensions[index][g];
            for (const auto& exons : extension.carriers)
                ++(exons.size() > 1 ? junctions : retained);
            Gene gene = extended(genes[g], extension);
            gene.paths = cohort.paths[cohort.index_of(genes[g])];
            append_gtf(text, gene);
        }
        file.write(text);
    }
    file.commit();
    log::info(fmt::format("samples: {}; new junctions: {}; new retained introns: {}",
                          cohort.samples.size(), junctions, retained));
}

}  // namespace mcsplicer
