module pawns

go 1.26
