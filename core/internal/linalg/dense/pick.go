package dense

// Pick returns the entries with the given indexes.
func Pick[T any](list []T, indexes []int) []T {
	picked := make([]T, len(indexes))
	for j, index := range indexes {
		picked[j] = list[index]
	}
	return picked
}
