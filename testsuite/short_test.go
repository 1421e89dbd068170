package testsuite

import "testing"

// shortShare says how much of its work a costly test does under -short: one part in so many.
const shortShare = 10

// scaled is a count of things to try, or under -short a share of it that is at least 1.
func scaled(count int) int {
	if testing.Short() {
		return max(1, count/shortShare)
	}
	return count
}

// thinned is some things to try, or under -short a share of them that starts with the first.
func thinned[T any](all []T) (some []T) {
	if !testing.Short() {
		return all
	}
	for i := 0; i < len(all); i += shortShare {
		some = append(some, all[i])
	}
	return some
}

// notWhenShort skips, under -short, a costly test that has no share to take.
func notWhenShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it takes too long for -short")
	}
}
