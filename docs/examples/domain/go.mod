module example.org/domain

go 1.26.0
