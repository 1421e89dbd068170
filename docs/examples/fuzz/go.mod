module example.org/fuzz

go 1.26.0
