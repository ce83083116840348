package graph

// agenda is a min-heap of the times at which groups need attention. Outdated
// entries stay until they surface. container/heap would allocate for each.
type agenda []appointment

type appointment struct {
	time  float64
	group int32
}

func (a *agenda) push(entry appointment) {
	heap := append(*a, entry)
	i := len(heap) - 1
	for ; i > 0 && heap[(i-1)/2].time > entry.time; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *a = entry, heap
}

func (a *agenda) pop() appointment {
	heap, n := *a, len(*a)-1
	first, last, i := heap[0], heap[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if heap[child+1].time < heap[child].time {
			child++
		}
		if last.time <= heap[child].time {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *a = last, heap[:n]
	return first
}
