#include "mcsplicer/model/paths/path_amounts.hpp"

#include "mcsplicer/library/bias_evidence.hpp"
#include "mcsplicer/model/paths/set_fitter.hpp"

namespace mcsplicer {

PathAmounts::PathAmounts(const GeneData& data, const PathPosterior& posterior)
    : rates(data.rows()),
      data_(data),
      posterior_(posterior),
      index_(posterior.candidates.size(), -1) {
    for (const FittedSet& one : posterior.sets) {
        for (const Member& member : one.set.members) index_[member.candidate] = 0;
    }
    std::vector<const Column*> columns;
    for (std::size_t c = 0; c < index_.size(); ++c) {
        if (index_[c] < 0) continue;
        index_[c] = std::ssize(paths);
        paths.push_back(&posterior.candidates[c]);
        columns.push_back(&paths.back()->rates);
    }
    means = presence = Eigen::VectorXd::Zero(std::ssize(paths));
    for (const FittedSet& one : posterior.sets) {
        for (const Member& member : one.set.members) {
            means[index_[member.candidate]] += one.weight * member.amount;
            presence[index_[member.candidate]] += one.weight;
        }
    }
    combine(data.base, columns, means.data(), rates);
}

Eigen::VectorXd PathAmounts::fragments() const {
    Column per_rate(data_.rows());
    for (std::size_t e = 0; e < data_.entries.size(); ++e)
        per_rate[e] = data_.entries[e].counted / rates[e];
    Eigen::VectorXd result = means;
    for (Eigen::Index p = 0; p < result.size(); ++p)
        result[p] *= dot(per_rate, paths[static_cast<std::size_t>(p)]->rates);
    return result;
}

double PathAmounts::noise_fragments() const {
    double noise = 0;
    for (const GeneData::Pattern& pattern : data_.patterns) {
        if (data_.is_unspliced(pattern.first) && data_.is_unspliced(pattern.second)) continue;
        for (std::uint32_t e = pattern.begin; e < pattern.end; ++e)
            noise += data_.entries[e].counted * data_.base[e] / rates[e];
    }
    return noise;
}

std::vector<double> PathAmounts::fragments_by_bin() const {
    std::vector<float> by_piece(data_.pieces.size());
    for (std::size_t p = 0; p < paths.size(); ++p) {
        const auto amount = static_cast<float>(means[static_cast<Eigen::Index>(p)]);
        for (std::size_t i = 0; i < by_piece.size(); ++i)
            by_piece[i] += amount * paths[p]->by_piece[i];
    }
    std::vector<double> by_bin(data_.bins.size());
    for (std::size_t i = 0; i < by_piece.size(); ++i)
        by_bin[data_.pieces[i].bin] += by_piece[i] + data_.pieces[i].background;
    return by_bin;
}

double PathAmounts::misfit() const {
    if (data_.bias.long_reads) return 0;
    const std::vector<double> by_bin = fragments_by_bin();
    double excess = 0;
    double weight = 1;
    for (std::size_t b = 0; b < data_.bins.size(); ++b) {
        const GeneData::Bin& bin = data_.bins[b];
        const double expected = by_bin[b];
        if (expected < 3) continue;
        const double trust = trust_in_count(expected);
        excess += trust * std::min(1.0, ((bin.fragments - expected) * (bin.fragments - expected) -
                                         0.7 * bin.fragments) /
                                            (expected * expected));
        weight += trust;
    }
    return std::max(0.0, excess / weight);
}

Eigen::MatrixXd PathAmounts::covariance() const {
    Eigen::MatrixXd moments = -means * means.transpose();
    for (const FittedSet& one : posterior_.sets) {
        auto within = one.covariance.begin();
        for (const Member& column : one.set.members) {
            for (const Member& row : one.set.members)
                moments(index_[row.candidate], index_[column.candidate]) +=
                    one.weight * row.amount * column.amount * (1 + *within++);
        }
    }
    return moments;
}

// A fragment moves a posterior mean by its covariance with that fragment's log likelihood.
Eigen::MatrixXd PathAmounts::sampling_covariance(const Eigen::MatrixXd& covariance) const {
    const std::size_t entries = data_.entries.size();
    Column spread(data_.rows());
    for (std::size_t e = 0; e < entries; ++e)
        spread[e] = data_.weights[e] / std::sqrt(data_.entries[e].counted);
    std::vector<Column> scores(paths.size(), Column(entries));
    std::vector<const Column*> done;
    Column ratios(data_.rows());
    Eigen::MatrixXd information(means.size(), means.size());
    for (std::size_t p = 0; p < paths.size(); ++p) {
        divide(paths[p]->rates, rates, ratios);
        for (std::size_t e = 0; e < entries; ++e) {
            const GeneData::Entry& entry = data_.entries[e];
            const float in_bins =
                ratios[data_.first_bin_row +
                       (entry.start_bin == no_id ? entry.end_bin : entry.start_bin)] +
                ratios[data_.first_bin_row +
                       (entry.end_bin == no_id ? entry.start_bin : entry.end_bin)];
            scores[p][e] = spread[e] * (ratios[e] - in_bins / 2);
        }
        done.push_back(&scores[p]);
        dots(scores[p], done, &information(0, static_cast<Eigen::Index>(p)));
    }
    information.triangularView<Eigen::StrictlyLower>() = information.transpose();
    return covariance.lazyProduct(information.lazyProduct(covariance).eval());
}

Eigen::MatrixXd PathAmounts::replicates(const Resampling& resampling) const {
    std::vector<float> counts;
    counts.reserve(data_.entries.size());
    for (const GeneData::Entry& entry : data_.entries) counts.push_back(entry.counted);
    Resampler resampler(counts, resampling.seed);
    Column weights = data_.weights;
    SetFitter fitter(data_, weights, posterior_.candidates);
    Eigen::MatrixXd result = Eigen::MatrixXd::Zero(means.size(), resampling.replicates);
    const std::vector<Batch>* drawn = nullptr;
    std::vector<PathSet> sets;
    for (Eigen::Index r = 0; r < result.cols(); ++r) {
        const std::size_t slot = static_cast<std::size_t>(r) % Batch::width;
        if (slot == 0) drawn = &resampler.poisson();
        weights = data_.weights;
        for (std::size_t e = 0; e < counts.size(); ++e) {
            const GeneData::Entry& entry = data_.entries[e];
            const float change = (*drawn)[e][slot] / counts[e] - 1;
            weights[e] *= 1 + change;
            for (const std::uint32_t bin : {entry.start_bin, entry.end_bin}) {
                if (bin != no_id)
                    weights[data_.first_bin_row + bin] -=
                        change * data_.weights[e] /
                        (entry.start_bin == no_id || entry.end_bin == no_id ? 1 : 2);
            }
        }
        sets.clear();
        double best = -HUGE_VAL;
        for (const FittedSet& one : posterior_.sets) {
            PathSet set = one.set;
            for (Member& member : set.members)
                member.amount = resampling.warm_start ? member.amount : means.mean();
            if (!fitter.fit(set)) continue;
            best = std::max(best, set.log_posterior);
            sets.push_back(std::move(set));
        }
        for (const PathSet& set : sets) {
            for (const Member& member : set.members)
                result(index_[member.candidate], r) +=
                    rival_weight(set.log_posterior, best) * member.amount;
        }
    }
    return result;
}

}  // namespace mcsplicer
