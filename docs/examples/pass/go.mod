module example.org/pass

go 1.26.0

require pawns v0.0.0

replace pawns => ../../..
