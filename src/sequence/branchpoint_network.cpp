#include "mcsplicer/sequence/branchpoint_network.hpp"

#include <Eigen/Core>
#include <bit>
#include <cstring>
#include <stdexcept>

#include "mcsplicer/sequence/models.hpp"

namespace mcsplicer {
namespace {

constexpr int channels = 48;
constexpr int motif_width = 11;
constexpr std::array dilations = {1, 2, 4, 8, 1};
// Always this many, so that each column takes the same route through Eigen's product and rounds
// alike. More would leave the processor's cache.
constexpr int batch_windows = 4;

using Eigen::MatrixXf;

// The file is matrices of little-endian floats, column by column, in the order of `Weights`.
class WeightFile {
public:
    MatrixXf take(int rows, int columns) {
        static_assert(std::endian::native == std::endian::little);
        MatrixXf matrix(rows, columns);
        const std::size_t bytes = sizeof(float) * matrix.size();
        require(bytes <= rest_.size());
        std::memcpy(matrix.data(), rest_.data(), bytes);
        rest_.remove_prefix(bytes);
        return matrix;
    }
    void finish() const { require(rest_.empty()); }

private:
    static void require(bool fits) {
        if (!fits) throw std::logic_error("the built-in weights do not fit the network");
    }

    std::string_view rest_ = models::branchpoint_weights;
};

struct Head {
    MatrixXf weights;
    float bias = 0;
};

struct ContextBlock {
    int dilation = 1;
    MatrixXf near;  // from the channels of the base before, the base, and the base after
    MatrixXf bias;
    MatrixXf far;  // from each channel's largest value in the window
};

struct Weights {
    MatrixXf motifs;  // a column for each offset and base
    MatrixXf place;
    Head score;
    std::vector<ContextBlock> blocks;
    Head log_odds;
    float calling_log_odds = 0;
};

Weights read_weights() {
    WeightFile file;
    const auto head = [&] { return Head{file.take(channels, 1), file.take(1, 1)(0)}; };
    Weights weights{file.take(channels, 4 * motif_width), file.take(channels, branchpoint_window),
                    head()};
    for (const int dilation : dilations) {
        weights.blocks.push_back({dilation, file.take(channels, 3 * channels),
                                  file.take(channels, 1), file.take(channels, channels)});
    }
    weights.log_odds = head();
    weights.calling_log_odds = file.take(1, 1)(0);
    file.finish();
    return weights;
}

const Weights& built_in_weights() {
    static const Weights weights = read_weights();
    return weights;
}

// The channels of each base of a batch's windows, side by side.
class WindowBatch {
public:
    void run(std::span<const std::string> intron_ends, std::span<NetworkOutput> outputs) {
        for (int w = 0; w < batch_windows; ++w) {
            find_motifs(w, w < std::ssize(intron_ends) ? intron_ends[w] : std::string_view());
        }
        read_out(weights_.score, &NetworkOutput::score, outputs);
        for (const ContextBlock& block : weights_.blocks) add_context(block);
        read_out(weights_.log_odds, &NetworkOutput::log_odds, outputs);
    }

private:
    static auto window_of(MatrixXf& matrix, int w) {
        return matrix.middleCols(w * branchpoint_window, branchpoint_window);
    }

    // A convolution of one-hot bases is a sum of columns.
    void find_motifs(int w, std::string_view bases) {
        auto window = window_of(state_, w);
        window = weights_.place;
        const auto lacking = branchpoint_window - std::ssize(bases);
        for (auto i = std::max<std::ptrdiff_t>(0, lacking); i < branchpoint_window; ++i) {
            const std::size_t code = std::string_view("ACGT").find(bases[i - lacking]);
            if (code == std::string_view::npos) continue;
            for (int offset = 0; offset < motif_width; ++offset) {
                const auto centre = i - offset + motif_width / 2;
                if (centre < 0 || centre >= branchpoint_window) continue;
                window.col(centre) += weights_.motifs.col(4 * offset + static_cast<int>(code));
            }
        }
    }

    void add_context(const ContextBlock& block) {
        const int reach = block.dilation;
        const int kept = branchpoint_window - reach;
        for (int w = 0; w < batch_windows; ++w) {
            auto window = window_of(state_, w);
            auto inputs = window_of(inputs_, w);
            auto active = inputs.middleRows(channels, channels);
            active = window.cwiseMax(0.0F);
            inputs.topLeftCorner(channels, reach).setZero();
            inputs.topRightCorner(channels, kept) = active.leftCols(kept);
            inputs.bottomLeftCorner(channels, kept) = active.rightCols(kept);
            inputs.bottomRightCorner(channels, reach).setZero();

            const Channels largest = active.rowwise().maxCoeff();
            Channels shared = block.bias;
            for (int c = 0; c < channels; ++c) shared += largest[c] * block.far.col(c);
            window.colwise() += shared;
        }
        state_.noalias() += block.near * inputs_;
    }

    void read_out(const Head& head, std::array<float, branchpoint_window> NetworkOutput::*field,
                  std::span<NetworkOutput> outputs) const {
        const Channels weights = head.weights;
        Eigen::Index column = 0;
        for (NetworkOutput& output : outputs) {
            for (float& value : output.*field) {
                value = head.bias + weights.dot(state_.col(column++).cwiseMax(0.0F));
            }
        }
    }

    using Channels = Eigen::Matrix<float, channels, 1>;

    const Weights& weights_ = built_in_weights();
    MatrixXf state_{channels, batch_windows* branchpoint_window};
    MatrixXf inputs_{3 * channels, batch_windows* branchpoint_window};
};

}  // namespace

std::vector<NetworkOutput> run_branchpoint_network(std::span<const std::string> intron_ends) {
    std::vector<NetworkOutput> outputs(intron_ends.size());
    WindowBatch batch;
    for (std::size_t first = 0; first < outputs.size(); first += batch_windows) {
        const std::size_t size = std::min<std::size_t>(batch_windows, outputs.size() - first);
        batch.run(intron_ends.subspan(first, size), std::span(outputs).subspan(first, size));
    }
    return outputs;
}

float calling_log_odds() {
    return built_in_weights().calling_log_odds;
}

}  // namespace mcsplicer
