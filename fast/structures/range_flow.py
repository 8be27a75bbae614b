"""Maximum flow from jobs to nodes, where each job reaches a range of consecutive nodes."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence


class RangeFlow:
    """Dinic's algorithm on Python integers, storing only the arcs that carry flow.

    Job j has `left[j]` to send to the nodes of `spans[j]`. Node v takes at most `limit[v]` from
    each job and `spare[v]` more in all, and `flow[v]` maps jobs to what they send it. A phase
    labels the graph in near-linear time in the jobs, nodes and used arcs, however wide the spans.

    Invariant: `flow` is a feasible flow. Each phase blocks every shortest path from a job with
    work left to a node with room, so the distance to each such node grows from phase to phase.
    """

    def __init__(
        self, work: Sequence[int], spans: Sequence[range], limit: Sequence[int], room: Sequence[int]
    ) -> None:
        self.left, self.spans, self.limit, self.spare = list(work), spans, limit, list(room)
        self.flow: list[dict[int, int]] = [{} for _ in limit]

    def maximise(self) -> list[int]:
        """Return the jobs on the source side of a minimum cut: none, if all work is sent."""
        by_urgency = sorted(range(len(self.left)), key=lambda job: self.spans[job].stop)
        while True:
            sources = [job for job in by_urgency if self.left[job]]
            depth, layers = self._label(sources)
            if not any(self.spare[node] for layer in layers for node in layer):
                return sorted(depth)
            cursor = [span.start for span in self.spans]
            donors: dict[int, list[int]] = {}
            for source in sources:
                self._drain(source, depth, layers, cursor, donors)

    def _label(self, jobs: list[int]) -> tuple[dict[int, int], list[list[int]]]:
        """Return the depth of each job reached, and the sorted nodes first reached at each."""
        flow, limit = self.flow, self.limit
        # Following `onward` from a node leads to the next one that is still unlabelled.
        onward = [node + (not amount) for node, amount in enumerate(limit)] + [len(limit)]
        depth, layers = dict.fromkeys(jobs, 0), list[list[int]]()
        while jobs:
            layer = []
            for job in jobs:
                node, stop = self.spans[job].start, self.spans[job].stop
                while node < stop:
                    if onward[node] != node:
                        onward[node] = onward[onward[node]]
                        node = onward[node]
                        continue
                    if flow[node].get(job) != limit[node]:
                        layer.append(node)
                        onward[node] = node + 1
                    node += 1
            layers.append(sorted(layer))
            jobs = sorted(set[int]().union(*(flow[node] for node in layer)).difference(depth))
            depth.update(dict.fromkeys(jobs, len(layers)))
        return depth, layers

    def _drain(
        self,
        source: int,
        depth: dict[int, int],
        layers: list[list[int]],
        cursor: list[int],
        donors: dict[int, list[int]],
    ) -> None:
        """Send one job's work down the layers, deleting each dead end that the search meets.

        On the path, jobs[k] takes over flow at nodes[k] from jobs[k + 1].
        """
        flow, limit = self.flow, self.limit
        jobs, nodes = [source], list[int]()
        while jobs and self.left[source]:
            job, layer = jobs[-1], layers[len(nodes)]
            place = bisect_left(layer, cursor[job])
            while place < len(layer) and flow[layer[place]].get(job) == limit[layer[place]]:
                place += 1
            if place == len(layer) or layer[place] >= self.spans[job].stop:
                del depth[jobs.pop()], nodes[-1:]
                continue
            node = cursor[job] = layer[place]
            if self.spare[node]:
                self._augment(jobs, [*nodes, node])
                jobs, nodes = [source], []
                continue
            if node not in donors:
                donors[node] = [other for other in flow[node] if depth.get(other) == len(jobs)]
            waiting = donors[node]
            while waiting and not (waiting[-1] in depth and waiting[-1] in flow[node]):
                waiting.pop()
            if waiting:
                jobs.append(waiting[-1])
                nodes.append(node)
            else:
                del layer[place]

    def _augment(self, jobs: list[int], nodes: list[int]) -> None:
        flow = self.flow
        taken, given = list(zip(jobs, nodes, strict=True)), list(zip(jobs[1:], nodes, strict=False))
        amount = min(
            self.left[jobs[0]],
            self.spare[nodes[-1]],
            *[self.limit[node] - flow[node].get(job, 0) for job, node in taken],
            *[flow[node][job] for job, node in given],
        )
        self.left[jobs[0]] -= amount
        self.spare[nodes[-1]] -= amount
        for job, node in taken:
            flow[node][job] = flow[node].get(job, 0) + amount
        for job, node in given:
            flow[node][job] -= amount
            if not flow[node][job]:
                del flow[node][job]
