#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

namespace mcsplicer {

// The network sees so many bases before an acceptor.
inline constexpr int branchpoint_window = 70;

// By base of the window, from 5′ to 3′.
struct NetworkOutput {
    std::array<float, branchpoint_window> score;
    std::array<float, branchpoint_window> log_odds;
};

// The network of scripts/branchpoint_training/convolution.py, on the last bases of each intron.
// An intron's result does not depend on the others. Any thread may call it.
std::vector<NetworkOutput> run_branchpoint_network(std::span<const std::string> intron_ends);

// The log-odds from which calls had the best F1 on the chromosomes set aside.
float calling_log_odds();

}  // namespace mcsplicer
