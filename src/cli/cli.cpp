#include "mcsplicer/cli/cli.hpp"

#include <fmt/format.h>

#include <csignal>
#include <new>

#include "mcsplicer/cli/mistakes.hpp"
#include "mcsplicer/cli/subcommands.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/version.hpp"

namespace mcsplicer {
namespace {

constexpr int exit_bad_data = 1;
constexpr int exit_bad_usage = 2;

int refuse_usage(const CLI::App& app, std::string problem) {
    std::string command = app.get_name();
    for (const CLI::App* at = &app; !at->get_subcommands().empty();) {
        at = at->get_subcommands().front();
        command += " " + at->get_name();
    }
    log::error(fmt::format("{}; see `{} --help`", problem, command));
    return exit_bad_usage;
}

}  // namespace

CLI::App& add_command(CLI::App& parent, const std::string& name, const std::string& description) {
    CLI::App& command = *parent.add_subcommand(name, description);
    CLI::Option* quiet = command.add_flag_callback(
        "-q,--quiet", [] { log::set_verbosity(log::Verbosity::quiet); },
        "Log only warnings and errors");
    command
        .add_flag_callback(
            "-v,--verbose", [] { log::set_verbosity(log::Verbosity::verbose); }, "Log more detail")
        ->excludes(quiet);
    return command;
}

int run_cli(int argc, const char* const* argv) {
    // A closed pipe and a file size limit then show as failed writes, which are cleaned up after.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);

    CLI::App app("Splice-site usage, with intervals, from aligned RNA-seq reads", "mcsplicer");
    app.set_version_flag("--version", fmt::format("mcsplicer {}", version()));
    app.require_subcommand(0, 1);
    add_run(app);
    add_quant(app);
    add_count(app);
    add_discover(app);
    add_assemble(app);
    add_plot(app);
    add_diff(app);
    add_matrix(app);
    add_legacy(app);
    add_report(app);
    add_branchpoints(app);
    add_annotate(app);
    add_samples(app);

    try {
        app.parse(argc, argv);
        if (app.get_subcommands().empty()) return refuse_usage(app, "a command is required");
    } catch (const CLI::Success& request) {
        return app.exit(request);
    } catch (const CLI::ParseError& error) {
        return refuse_usage(app, explain_mistake(app, error, {argv, argv + argc}));
    } catch (const UsageError& error) {
        return refuse_usage(app, error.what());
    } catch (const OutputClosed&) {
        return 0;
    } catch (const std::bad_alloc&) {
        log::error("out of memory; allow the job more, or use fewer --threads");
        return exit_bad_data;
    } catch (const std::exception& error) {
        log::error(error.what());
        return exit_bad_data;
    }
    return 0;
}

}  // namespace mcsplicer
