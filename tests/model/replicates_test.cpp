#include <gtest/gtest.h>

#include <Eigen/Core>

#include "mcsplicer/estimate/bias_learning.hpp"
#include "mcsplicer/estimate/estimate.hpp"
#include "mcsplicer/pipeline/sample_counts.hpp"
#include "support/files.hpp"

namespace mcsplicer::test {
namespace {

// The example's.
std::vector<SiteEstimate> estimated_sites(const ModelOptions& options) {
    InputOptions input;
    input.annotation = project_file("data/genes.gtf");
    input.reads = {project_file("data/control1.bam")};
    Cohort cohort(input);
    LibraryBias bias;
    std::vector<SiteEstimate> sites;
    CountsVisitor visitor;
    visitor.head = [&](const auto& loci, const Library& library, WorkerPool& pool) {
        bias = learn_bias(loci, library, pool);
    };
    visitor.locus = [&](const LocusCounts& locus) {
        for (const CountedGene& gene : locus.genes) {
            std::ranges::move(estimate_gene(gene, bias, options).sites, std::back_inserter(sites));
        }
    };
    count_sample(cohort, cohort.samples[0], visitor);
    return sites;
}

std::vector<double> standard_errors(Model model, bool warm_start) {
    std::vector<double> errors;
    for (const SiteEstimate& site :
         estimated_sites({.model = model, .bootstraps = 32, .warm_start = warm_start}))
        errors.push_back(site.usage.standard_error);
    return errors;
}

TEST(Replicates, RefitsSpreadAsTheCurvatureSays) {
    std::vector<double> ratios;
    for (const SiteEstimate& site : estimated_sites({.bootstraps = 200, .keep_replicates = true})) {
        if (!(site.usage.standard_error > 0.005)) continue;
        const Eigen::Map<const Eigen::ArrayXd> values(site.replicates.data(),
                                                      std::ssize(site.replicates));
        ratios.push_back(std::sqrt((values - values.mean()).square().mean()) /
                         site.usage.standard_error);
    }
    ASSERT_GT(ratios.size(), 8U);
    std::ranges::sort(ratios);
    EXPECT_NEAR(ratios[ratios.size() / 2], 1, 0.1);
    EXPECT_GT(ratios.front(), 0.6);
    EXPECT_LT(ratios.back(), 1.6);
}

TEST(Replicates, SpreadAsWidelyFromWarmStartsAsFromCold) {
    for (const Model model : {Model::junction, Model::paper}) {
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
