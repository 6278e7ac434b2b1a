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
              const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
              try {
                  tick(time.count());
              } catch (const std::bad_alloc&) {
                  // The thread that does the work will run out too, and can say so.
                  continue;
              }
          }
      }) {}

} // namespace cptrace
