#include <cptrace/solvers/reference/kernel/schedule.hpp>

#include <cptrace/schema/error.hpp>

#include <deque>
#include <queue>
#include <random>

namespace cptrace::reference {
namespace {

class Fifo final : public Schedule {
public:
    void push(Var x, const Store& /*store*/) override { queue_.push_back(x); }
    Var pop() override {
        if (queue_.empty()) {
            return Var::none;
        }
        const Var x = queue_.front();
        queue_.pop_front();
        return x;
    }

private:
    std::deque<Var> queue_;
};

class Lifo : public Schedule {
public:
    void push(Var x, const Store& /*store*/) override { stack_.push_back(x); }
    Var pop() override {
        if (stack_.empty()) {
            return Var::none;
        }
        const Var x = stack_.back();
        stack_.pop_back();
        return x;
    }

protected:
    std::vector<Var> stack_;
};

class Shuffled final : public Lifo {
public:
    explicit Shuffled(std::uint32_t seed) : random_(seed) {}

    Var pop() override {
        if (!stack_.empty()) {
            std::swap(stack_.back(), stack_[random_() % stack_.size()]);
        }
        return Lifo::pop();
    }

private:
    std::mt19937 random_;
};

class SmallestFirst final : public Schedule {
public:
    void push(Var x, const Store& store) override { heap_.emplace(store.size(x), ++arrivals_, x); }
    Var pop() override {
        if (heap_.empty()) {
            return Var::none;
        }
        const Var x = std::get<Var>(heap_.top());
        heap_.pop();
        return x;
    }

private:
    using Entry = std::tuple<std::uint64_t, std::uint64_t, Var>;

    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap_;
    std::uint64_t arrivals_ = 0;
};

} // namespace

std::unique_ptr<Schedule> make_schedule(std::string_view name, std::uint32_t seed) {
    if (name == "fifo") {
        return std::make_unique<Fifo>();
    }
    if (name == "lifo") {
        return std::make_unique<Lifo>();
    }
    if (name == "priority") {
        return std::make_unique<SmallestFirst>();
    }
    if (name == "random") {
        return std::make_unique<Shuffled>(seed);
    }
    throw Error("there is no schedule named " + std::string(name));
}

} // namespace cptrace::reference
