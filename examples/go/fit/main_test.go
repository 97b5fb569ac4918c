package main

func Example() {
	main()
	// Output:
	// b1 = 213.8 +- 12.35
	// b2 = 0.5472 +- 0.1046
}
