#include "mcsplicer/study/methods.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <functional>
#include <set>

#include "mcsplicer/core/text.hpp"
#include "mcsplicer/core/version.hpp"
#include "mcsplicer/stats/false_discovery.hpp"

namespace mcsplicer {
namespace {

struct Citation {
    std::string_view mention;
    std::string_view source;
};

constexpr auto citations = std::to_array<Citation>({
    {"Alqassem et al. 2021", "*Bioinformatics*, doi:10.1093/bioinformatics/btab050"},
    {"Anscombe 1948", "*Biometrika* 35:246, doi:10.1093/biomet/35.3-4.246"},
    {"Benjamini and Hochberg 1995", "*J R Stat Soc B* 57:289, doi:10.2307/2346101"},
    {"McCarthy and Smyth 2009", "*Bioinformatics* 25:765, doi:10.1093/bioinformatics/btp053"},
    {"Nagy and Maquat 1998", "*Trends Biochem Sci*, doi:10.1016/S0968-0004(98)01208-0"},
    {"Simes 1986", "*Biometrika* 73:751, doi:10.1093/biomet/73.3.751"},
    {"Smyth 2004", "*Stat Appl Genet Mol Biol* 3:3, doi:10.2202/1544-6115.1027"},
});

std::string code_name(const std::string& path) {
    return fmt::format("`{}`", std::filesystem::path(path).filename().string());
}

// Those that differ, as "a or b".
std::string among_samples(const DiffAnswer& answer, auto describe) {
    std::set<std::string> distinct;
    for (const SampleQuality& sample : answer.summaries)
        distinct.insert(std::invoke(describe, sample));
    return fmt::format("{}", fmt::join(distinct, " or "));
}

std::string library_words(const SampleQuality& sample) {
    return fmt::format("{}, {}{}",
                       sample.long_reads            ? "long reads"
                       : sample.layout == "mixed"   ? "single- and paired-end"
                       : sample.layout == "unknown" ? "no reads"
                                                    : sample.layout + "-end",
                       sample.strandedness, sample.strandedness == "unstranded" ? "" : "-stranded");
}

std::string reading_words(const SampleQuality& sample) {
    std::vector<std::string> options;
    for (const auto& [option, value] : sample.reading) {
        if (value != "false")
            options.push_back(value == "true" ? option : fmt::format("{} {}", option, value));
    }
    return fmt::format("`--model {} {}`", sample.model, fmt::join(options, " "));
}

std::string estimation_words(const DiffAnswer& answer, const MethodsExtras& extras) {
    std::string text = fmt::format(
        "Splicing was analysed with mcsplicer {}, which builds on the model of "
        "McSplicer (Alqassem et al. 2021).",
        version());
    if (extras.assembled) {
        text += fmt::format(" Transcripts were assembled from the pooled alignments{}.",
                            extras.annotation.empty()
                                ? ", without an annotation"
                                : " and added to the annotation " + code_name(extras.annotation));
    }
    constexpr std::array<std::string_view, 4> measures = {
        "splice-site usage", "the inclusion (PSI) of events", "isoform shares", "intron retention"};
    std::string estimated;
    for (const ComparedTables& one : answer.compared) {
        estimated += estimated.empty() ? "" : &one == &answer.compared.back() ? " and " : ", ";
        estimated += measures.at(static_cast<std::size_t>(one.tables.kind));
    }
    if (answer.summaries.empty())
        return text + fmt::format(" In each sample it estimated {}.", estimated);
    const std::string versions = among_samples(answer, &SampleQuality::version);
    return text + fmt::format(" In each sample ({}) {} estimated {}, with {}.",
                              among_samples(answer, library_words),
                              versions == version() ? "it" : "version " + versions, estimated,
                              among_samples(answer, reading_words));
}

std::string test_words(const Plan& plan, const TestOptions& test) {
    std::vector<std::string> sizes;
    for (std::size_t group = 0; group < plan.groups.size(); ++group) {
        sizes.push_back(fmt::format("{}, n = {}", plan.groups[group],
                                    std::ranges::count(plan.group_of, group)));
    }
    std::string text =
        fmt::format(" The comparison was {} ({})", question_in_words(plan), fmt::join(sizes, "; "));
    if (!plan.covariates.empty())
        text += fmt::format(", adjusted for {}", fmt::join(plan.covariates, " and "));
    if (test.min_fragments > 1) {
        text += fmt::format(". A sample was left out wherever it had fewer than {:g} fragments",
                            test.min_fragments);
    }
    if (!plan.has_replicates) {
        return text +
               ". Without replicates no test was made, and intervals show sampling noise alone.";
    }
    text += fmt::format(
        ". Shares were arcsine-transformed (Anscombe 1948), fitted by a linear model weighted for "
        "sampling and biological variance, and tested by a moderated {}-test (Smyth 2004)",
        plan.comparison.any_level && plan.levels.size() > 2 ? "F" : "t");
    if (test.min_delta > 0) {
        text +=
            fmt::format(" for a change of over {:g} percentage points (McCarthy and Smyth 2009)",
                        100 * test.min_delta);
    }
    return text + '.';
}

std::string findings_words(const DiffAnswer& answer) {
    if (!answer.plan.has_replicates) return "";
    constexpr std::string_view rate = "false discovery rate (Benjamini and Hochberg 1995)";
    if (answer.changes.empty()) return fmt::format(" q-values give the {}.", rate);
    return fmt::format(
        " The sites and events of a gene that move together were counted as one change, with a "
        "combined p-value (Simes 1986). Of {} tested, {} had a {} below {}.",
        std::ranges::count_if(answer.changes,
                              [](const Change& one) { return !std::isnan(one.p_value); }),
        answer.significant_changes(), rate, significant_q);
}

}  // namespace

std::string methods_text(const DiffAnswer& answer, const TestOptions& test,
                         const MethodsExtras& extras) {
    std::string text = "# Methods\n\n" + estimation_words(answer, extras) +
                       test_words(answer.plan, test) + findings_words(answer);
    if (!extras.assembled && !extras.annotation.empty())
        text += fmt::format(" The reference annotation was {}.", code_name(extras.annotation));
    if (!extras.genome.empty()) {
        text += fmt::format(
            " Changes were annotated on the genome {}, and nonsense-mediated decay was predicted "
            "from stop codons over 50 bases before the last junction (Nagy and Maquat 1998).",
            code_name(extras.genome));
    }
    if (extras.assembled) {
        text += extras.settings.empty() ? " All other settings were the defaults."
                                        : fmt::format(" Settings were the defaults, but for `{}`.",
                                                      fmt::join(extras.settings, " "));
    }
    std::string references = "\n\n## References\n\n";
    for (const auto& [mention, source] : citations) {
        if (text.find(fmt::format("({})", mention)) != std::string::npos)
            references += fmt::format("- {}, {}\n", mention, source);
    }
    return text + references;
}

}  // namespace mcsplicer
