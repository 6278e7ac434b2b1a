#include <cptrace/tracer/platform/ticker.hpp>

#include <condition_variable>

namespace cptrace {

Ticker::Ticker(std::chrono::milliseconds first, std::chrono::milliseconds interval,
               std::function<void(double)> tick)
    : thread_([first, interval, tick = std::move(tick)](const std::stop_token& token) {
          const auto start = std::chrono::steady_clock::now();
          std::mutex mutex;
          std::condition_variable_any never;
          std::unique_lock lock(mutex);
          const auto stopped = [&] { return token.stop_requested(); };
          for (auto wait = first; !never.wait_for(lock, token, wait, stopped); wait = interval) {
              tick(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
          }
      }) {}

} // namespace cptrace
