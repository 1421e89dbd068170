module example.org/pass

go 1.26.0
