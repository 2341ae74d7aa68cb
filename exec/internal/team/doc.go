// Package team runs the phases of a Run: on the calling goroutine and, if they are large, on helpers.
//
// It is fork-join, with no standing pool. Consecutive phases that may overlap form a batch. A batch
// whose estimated time pays for waking threads is shared, and any other runs on the caller alone.
//
// To share a batch, the caller gives each worker a contiguous range of the tasks, opens a seat for each
// helper, and starts goroutines to take the seats. Each worker does its own range in order, and then
// steals tasks from the others'. When no task is left, the caller withdraws the empty seats and waits
// only for the seated helpers. So a helper that is slow to get a core delays nothing: it takes a seat
// in a later batch of the same Run, or finds none and ends.
//
// A task writes the same bits whoever runs it, so none of this affects a result.
package team
