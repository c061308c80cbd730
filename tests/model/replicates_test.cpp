#include <gtest/gtest.h>

#include "mcsplicer/estimate/estimate.hpp"
#include "mcsplicer/estimate/profile_learning.hpp"
#include "mcsplicer/pipeline/sample_counts.hpp"
#include "support/files.hpp"

namespace mcsplicer::test {
namespace {

// At each of the example's sites.
std::vector<double> standard_errors(Model model, bool warm_start) {
    InputOptions input;
    input.annotation = project_file("data/genes.gtf");
    input.reads = {project_file("data/control1.bam")};
    Cohort cohort(input);
    ModelOptions options;
    options.model = model;
    options.bootstraps = 32;
    options.warm_start = warm_start;
    Profile profile;
    std::vector<double> errors;
    CountsVisitor visitor;
    visitor.head = [&](const auto& loci, const Library& library, WorkerPool& pool) {
        profile = learn_profile(loci, library, pool);
    };
    visitor.locus = [&](const LocusCounts& locus) {
        for (const CountedGene& gene : locus.genes) {
            for (const SiteEstimate& site : estimate_gene(gene, profile, options).sites) {
                errors.push_back(site.usage.standard_error);
            }
        }
    };
    count_sample(cohort, cohort.samples[0], visitor);
    return errors;
}

TEST(Replicates, SpreadAsWidelyFromWarmStartsAsFromCold) {
    for (const Model model : {Model::guided, Model::junction, Model::paper}) {
        const std::vector<double> warm = standard_errors(model, true);
        const std::vector<double> cold = standard_errors(model, false);
        std::vector<double> ratios;
        for (std::size_t i = 0; i < warm.size(); ++i) {
            if (cold[i] > 0.005) ratios.push_back(warm[i] / cold[i]);
        }
        ASSERT_GT(ratios.size(), 8U);
        std::ranges::sort(ratios);
        // The median: where the paper's model leaves a share open, a cold start lands anywhere.
        EXPECT_NEAR(ratios[ratios.size() / 2], 1, 0.03)
            << model_names[static_cast<std::size_t>(model)];
    }
}

}  // namespace
}  // namespace mcsplicer::test
