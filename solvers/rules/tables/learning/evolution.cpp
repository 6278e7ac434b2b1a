#include <cptrace/solvers/rules/tables/learning/evolution.hpp>

#include <algorithm>
#include <bit>

namespace cptrace::rules {
namespace {

constexpr std::size_t population_size = 24;
constexpr int stagnant_generations = 12;
constexpr int most_generations = 80;
constexpr int most_climbs = 8;

struct Individual {
    Genes genes;
    std::int64_t error = 0;
};

class Evolution {
public:
    Evolution(const Genes& limits, const ErrorOf& error_of, std::mt19937_64& random)
        : limits_(limits), error_of_(error_of), random_(random) {}

    Genes run(Genes start) {
        best_.error = error_of_(start);
        best_.genes = std::move(start);
        climb();
        population_ = {best_};
        while (population_.size() < population_size) {
            population_.push_back(judged(any_genes()));
        }
        for (int age = 0, idle = 0;
             age < most_generations && idle < stagnant_generations && best_.error > 0; ++age) {
            const std::int64_t before = best_.error;
            breed();
            idle = best_.error < before ? 0 : idle + 1;
        }
        climb();
        return best_.genes;
    }

private:
    std::int64_t any_bit(std::size_t gene) {
        const auto bits = std::bit_width(static_cast<std::uint64_t>(limits_[gene] | 1));
        return std::int64_t{1} << (random_() % bits);
    }

    /// Small values are as likely as large ones.
    Genes any_genes() {
        Genes genes(limits_.size());
        for (std::size_t i = 0; i < genes.size(); ++i) {
            genes[i] = static_cast<std::int64_t>(random_() % (2 * any_bit(i)));
        }
        return genes;
    }

    Individual judged(Genes genes) {
        for (std::size_t i = 0; i < genes.size(); ++i) {
            genes[i] = std::clamp<std::int64_t>(genes[i], 0, limits_[i]);
        }
        Individual individual{.error = error_of_(genes)};
        individual.genes = std::move(genes);
        if (individual.error < best_.error) {
            best_ = individual;
        }
        return individual;
    }

    void breed() {
        std::vector<double> sums;
        for (const Individual& individual : population_) {
            const auto excess = static_cast<double>(individual.error - best_.error);
            sums.push_back((sums.empty() ? 0 : sums.back()) + 1 / (1 + excess));
        }
        const auto parent = [&]() -> const Genes& {
            const double drawn = static_cast<double>(random_() >> 11U) * 0x1p-53 * sums.back();
            return population_[std::ranges::lower_bound(sums, drawn) - sums.begin()].genes;
        };
        std::vector<Individual> children{best_};
        while (children.size() < population_size) {
            const Genes& first = parent();
            children.push_back(judged(child_of(first, parent())));
        }
        population_ = std::move(children);
    }

    /// Each gene takes at most one bit from the other parent. About two genes mutate.
    Genes child_of(Genes genes, const Genes& other) {
        for (std::size_t i = 0; i < genes.size(); ++i) {
            genes[i] ^= (genes[i] ^ other[i]) & any_bit(i);
            if (random_() % (genes.size() + 1) >= 2) {
                continue;
            }
            const std::uint64_t kind = random_() % 4;
            genes[i] = kind < 2 ? genes[i] ^ any_bit(i) : genes[i] + (kind == 2 ? 1 : -1);
        }
        return genes;
    }

    void climb() {
        std::int64_t before = INT64_MAX;
        for (int round = 0; round < most_climbs && best_.error < before; ++round) {
            before = best_.error;
            for (std::size_t i = 0; i < limits_.size(); ++i) {
                for (std::int64_t step = limits_[i]; step > 0 && best_.error > 0; step /= 2) {
                    try_step(i, step);
                    try_step(i, -step);
                }
            }
        }
    }

    void try_step(std::size_t gene, std::int64_t step) {
        Genes genes = best_.genes;
        genes[gene] += step;
        if (genes[gene] >= 0 && genes[gene] <= limits_[gene]) {
            (void)judged(std::move(genes));
        }
    }

    const Genes& limits_;
    const ErrorOf& error_of_;
    std::mt19937_64& random_;
    std::vector<Individual> population_;
    Individual best_;
};

} // namespace

Genes evolve(Genes start, const Genes& limits, const ErrorOf& error_of, std::mt19937_64& random) {
    return Evolution(limits, error_of, random).run(std::move(start));
}

} // namespace cptrace::rules
