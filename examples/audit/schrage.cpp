// Schrage's heuristic. It reads n and then n lines of `release duration tail`, and prints the
// makespan and the job order. It goes on until its input ends, so --persistent works too.
//
//     g++ -O2 -o schrage examples/audit/schrage.cpp
//     schedproof audit rpq --io rpq --expect jackson -- ./schrage    # passes
//     schedproof audit rpq --io rpq -- ./schrage                     # not optimal, on two jobs
#include <algorithm>
#include <iostream>
#include <queue>
#include <vector>

struct Job {
    long long release, duration, tail;
    int number;
    bool operator<(const Job& other) const { return tail < other.tail; }
};

int main() {
    int count;
    while (std::cin >> count) {
        std::vector<Job> jobs(count);
        for (int k = 0; k < count; ++k) {
            std::cin >> jobs[k].release >> jobs[k].duration >> jobs[k].tail;
            jobs[k].number = k + 1;
        }
        std::sort(jobs.begin(), jobs.end(),
                  [](const Job& a, const Job& b) { return a.release < b.release; });
        std::priority_queue<Job> ready;
        std::vector<int> order;
        long long time = 0, makespan = 0;
        for (int next = 0; next < count || !ready.empty();) {
            if (ready.empty()) time = std::max(time, jobs[next].release);
            while (next < count && jobs[next].release <= time) ready.push(jobs[next++]);
            const Job job = ready.top();
            ready.pop();
            time += job.duration;
            makespan = std::max(makespan, time + job.tail);
            order.push_back(job.number);
        }
        std::cout << makespan;
        for (int number : order) std::cout << ' ' << number;
        std::cout << std::endl;  // which flushes
    }
}
