#pragma once

#include <random>

#include "mcsplicer/model/paper/paper_em.hpp"

namespace mcsplicer::test {

// Every sequence of states that a gene's boundaries allow, with its chance. From the model's
// definition alone: it shares no code with the tables.
struct ListedPath {
    std::vector<paper::State> states;
    double chance = 1;
};

inline std::vector<ListedPath> list_paths(const paper::Gene& gene, const paper::Parameters& theta) {
    std::vector<ListedPath> paths = {{{paper::in}, theta[0]}, {{paper::out}, 1 - theta[0]}};
    for (std::size_t i = 0; i < gene.boundaries.size(); ++i) {
        std::vector<ListedPath> longer;
        for (ListedPath path : paths) {
            const paper::State state = path.states.back();
            path.states.push_back(state);
            if (gene.boundaries[i] ==
                (state == paper::in ? paper::Boundary::exon_end : paper::Boundary::exon_start)) {
                longer.push_back(path);
                longer.back().states.back() = state == paper::in ? paper::out : paper::in;
                longer.back().chance *= theta[i + 1];
                path.chance *= 1 - theta[i + 1];
            }
            longer.push_back(path);
        }
        paths = longer;
    }
    return paths;
}

struct RandomGene {
    explicit RandomGene(unsigned seed) {
        std::mt19937 random(seed);
        const std::size_t segments = 3 + random() % 7;
        for (std::size_t i = 0; i < segments; ++i) {
            gene.lengths.push_back(static_cast<double>(10 + random() % 500));
            theta.push_back(0.05 + 0.009 * static_cast<double>(random() % 100));
            if (i > 0) gene.boundaries.push_back(static_cast<paper::Boundary>(random() % 5 / 2));
        }
        // Each signature is a stretch of some path.
        const std::vector<ListedPath> paths = list_paths(gene, theta);
        while (gene.signatures.size() < 8) {
            const std::vector<paper::State>& states = paths[random() % paths.size()].states;
            const std::size_t first = random() % segments;
            const std::size_t last = first + random() % (segments - first);
            if (states[first] == paper::out || states[last] == paper::out) continue;
            gene.signatures.push_back({first, {&states[first], &states[last] + 1}});
            gene.counts.push_back(static_cast<double>(1 + random() % 100));
        }
    }

    paper::Gene gene;
    paper::Parameters theta;
};

}  // namespace mcsplicer::test
