// The baseline: Jackson's preemptive schedule with a sort and a binary heap.
// Reads "release duration tail" lines. Prints the makespan, the number of pieces, and the best
// of three times in seconds, without the reading.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <queue>
#include <vector>

struct Job { long long release, duration, tail; int id; };
struct Piece { int id; long long start, end; };

static long long jackson(std::vector<Job> jobs, std::vector<Piece>& pieces) {
  std::sort(jobs.begin(), jobs.end(),
            [](const Job& a, const Job& b) { return a.release < b.release; });
  std::priority_queue<std::pair<long long, int>> ready;
  long long time = 0, makespan = 0;
  size_t next = 0;
  while (next < jobs.size() || !ready.empty()) {
    if (ready.empty()) time = std::max(time, jobs[next].release);
    for (; next < jobs.size() && jobs[next].release <= time; ++next)
      ready.emplace(jobs[next].tail, -static_cast<int>(next));
    Job& job = jobs[-ready.top().second];
    long long until = time + job.duration;
    if (next < jobs.size()) until = std::min(until, jobs[next].release);
    if (!pieces.empty() && pieces.back().id == job.id) pieces.back().end = until;
    else pieces.push_back({job.id, time, until});
    job.duration -= until - time;
    time = until;
    if (job.duration == 0) {
      makespan = std::max(makespan, time + job.tail);
      ready.pop();
    }
  }
  return makespan;
}

int main() {
  std::vector<Job> jobs;
  for (Job job{}; std::scanf("%lld %lld %lld", &job.release, &job.duration, &job.tail) == 3; ++job.id)
    jobs.push_back(job);
  double best = 1e9;
  long long makespan = 0;
  size_t count = 0;
  for (int round = 0; round < 3; ++round) {
    std::vector<Piece> pieces;
    auto begin = std::chrono::steady_clock::now();
    pieces.reserve(2 * jobs.size());
    makespan = jackson(jobs, pieces);
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - begin).count());
    count = pieces.size();
  }
  std::printf("%lld %zu %.6f\n", makespan, count, best);
}
