#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "mcsplicer/tables/quant_rows.hpp"
#include "support/files.hpp"
#include "support/program.hpp"

namespace mcsplicer::test {

// A usage row for a donor at `position`, with the binomial standard error.
inline std::string donor_row(const std::string& sample, int position, const std::string& gene,
                             int taking, int fragments = 100, const std::string& flags = "PASS") {
    const double usage = 1.0 * taking / fragments;
    return fmt::format(
        "{0}\t1:{1}:+:donor\t{2}\t{2}\t1\t{1}\t+\tdonor\t1\t{3}\t0\t1\t{4}\t{3}\t{5}\t{6}\t{7}\n",
        sample, position, gene, usage, std::sqrt(usage * (1 - usage) / fragments), taking,
        fragments, flags);
}

// Runs commands in a folder of their own, where $EXAMPLE is the example's folder.
class DiffCommand : public testing::Test {
protected:
    [[nodiscard]] Outcome shell(const std::string& command) const {
        return run_shell(fmt::format("set -e; cd {}; EXAMPLE={}\n{}",
                                     shell_quoted(scratch.path("")),
                                     shell_quoted(project_file("data")), command));
    }

    [[nodiscard]] std::string output(const std::string& command) const {
        const Outcome outcome = shell(command);
        EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
        return outcome.out;
    }

    [[nodiscard]] std::vector<Row> rows(const std::string& command) const {
        return parse_table(output(command));
    }

    void expect_refusal(const std::string& command, int exit_code, const std::string& words) const {
        const Outcome outcome = shell(command);
        EXPECT_EQ(outcome.exit_code, exit_code) << words;
        EXPECT_THAT(outcome.err, testing::HasSubstr(words));
        EXPECT_EQ(outcome.out, "");
    }

    void write_usage(const std::string& name, const std::string& body) const {
        scratch.write(name, usage_header() + body);
    }

    Scratch scratch;
};

}  // namespace mcsplicer::test
