module example.org/engine

go 1.26.0
