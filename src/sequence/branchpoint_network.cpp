#include "mcsplicer/sequence/branchpoint_network.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <bit>
#include <cstring>
#include <stdexcept>

#include "mcsplicer/sequence/models.hpp"

namespace mcsplicer {
namespace {

constexpr int channels = 48;
constexpr int motif_width = 11;
constexpr std::array dilations = {1, 2, 4, 8, 1};

using Eigen::MatrixXf;
using Channels = Eigen::Matrix<float, channels, 1>;
// With the rows fixed, a sum of columns stays in the registers.
using ChannelColumns = Eigen::Matrix<float, channels, Eigen::Dynamic>;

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
    Channels weights;
    float bias = 0;
};

struct ContextBlock {
    int dilation = 1;
    ChannelColumns near;  // from the channels of the base before, the base, and the base after
    Channels bias;
    ChannelColumns far;  // from each channel's largest value in the window
};

struct Weights {
    ChannelColumns motifs;  // a column for each offset and base
    ChannelColumns place;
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

// The channels of each base of a window. One serves a whole batch of windows, in turn.
class WindowState {
public:
    NetworkOutput run(std::string_view bases) {
        NetworkOutput output{};
        find_motifs(bases);
        output.score = read_out(weights_.score);
        for (const ContextBlock& block : weights_.blocks) add_context(block);
        output.log_odds = read_out(weights_.log_odds);
        return output;
    }

private:
    struct ActiveChannel {
        int channel = 0;
        float value = 0;
    };

    // A convolution of one-hot bases is a sum of columns.
    void find_motifs(std::string_view bases) {
        state_ = weights_.place;
        const auto lacking = branchpoint_window - std::ssize(bases);
        for (auto i = std::max<std::ptrdiff_t>(0, lacking); i < branchpoint_window; ++i) {
            const std::size_t code = std::string_view("ACGT").find(bases[i - lacking]);
            if (code == std::string_view::npos) continue;
            for (int offset = 0; offset < motif_width; ++offset) {
                const auto centre = i - offset + motif_width / 2;
                if (centre < 0 || centre >= branchpoint_window) continue;
                state_.col(centre) += weights_.motifs.col(4 * offset + static_cast<int>(code));
            }
        }
    }

    // Only about a fifth are above zero, so summing just those beats a dense product severalfold.
    void list_active_channels() {
        int count = 0;
        for (int base = 0; base < branchpoint_window; ++base) {
            for (int channel = 0; channel < channels; ++channel) {
                const float value = state_(channel, base);
                active_[count] = {channel, value};
                count += static_cast<int>(value > 0);  // a branch here could not be predicted
            }
            first_active_[base + 1] = count;
        }
    }

    void add_context(const ContextBlock& block) {
        list_active_channels();
        Channels largest = Channels::Zero();
        for (const auto column : state_.colwise()) largest = largest.cwiseMax(column);
        Channels shared = block.bias;
        for (int c = 0; c < channels; ++c) shared += largest[c] * block.far.col(c);

        for (int base = 0; base < branchpoint_window; ++base) {
            Channels sum = shared;
            for (int tap = 0; tap < 3; ++tap) {
                const int source = base + (tap - 1) * block.dilation;
                if (source < 0 || source >= branchpoint_window) continue;
                for (int i = first_active_[source]; i < first_active_[source + 1]; ++i) {
                    sum += active_[i].value * block.near.col(tap * channels + active_[i].channel);
                }
            }
            state_.col(base) += sum;
        }
    }

    [[nodiscard]] std::array<float, branchpoint_window> read_out(const Head& head) const {
        std::array<float, branchpoint_window> values{};
        for (int base = 0; base < branchpoint_window; ++base) {
            values[base] = head.bias + head.weights.dot(state_.col(base).cwiseMax(0.0F));
        }
        return values;
    }

    const Weights& weights_ = built_in_weights();
    ChannelColumns state_;
    std::array<ActiveChannel, std::size_t{channels} * branchpoint_window> active_;  // base by base
    std::array<int, branchpoint_window + 1> first_active_{};
};

}  // namespace

std::vector<NetworkOutput> run_branchpoint_network(std::span<const std::string> intron_ends) {
    std::vector<NetworkOutput> outputs;
    outputs.reserve(intron_ends.size());
    WindowState window;
    for (const std::string& bases : intron_ends) outputs.push_back(window.run(bases));
    return outputs;
}

float calling_log_odds() {
    return built_in_weights().calling_log_odds;
}

}  // namespace mcsplicer
