#include "mcsplicer/study/answer.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"
#include "mcsplicer/stats/false_discovery.hpp"

namespace mcsplicer {

const SampleQuality* DiffAnswer::quality_of(std::size_t sample) const {
    const auto found = std::ranges::find(summaries, plan.samples[sample], &SampleQuality::name);
    return found == summaries.end() ? nullptr : &*found;
}

std::size_t DiffAnswer::significant_changes() const {
    return std::ranges::count_if(changes,
                                 [](const Change& one) { return one.q_value < significant_q; });
}

void write_top_genes(const TableSink& write, const ComparedTables& compared) {
    const std::vector<Difference>& tests = compared.found.sites;
    const std::vector<SiteLabel>& labels = compared.tables.labels;
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < tests.size(); ++row) {
        if (!std::isnan(tests[row].p_value)) rows.push_back(row);
    }
    std::ranges::stable_sort(rows, {}, [&](std::size_t row) {
        return std::tie(tests[row].gene_q_value, tests[row].p_value, labels[row].gene_id);
    });
    write("gene_id\tgene_name\tgene_q_value\n");
    std::set<std::string_view> listed;
    for (const std::size_t row : rows) {
        if (!listed.insert(labels[row].gene_id).second) continue;
        std::string line;
        append_name(line, as_utf8(labels[row].gene_id));
        append_name(line += '\t', as_utf8(labels[row].gene_name));
        append_number(line += '\t', tests[row].gene_q_value);
        write(line += '\n');
    }
}

}  // namespace mcsplicer
