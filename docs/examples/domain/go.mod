module example.org/domain

go 1.26.0

require pawns v0.0.0

replace pawns => ../../..
