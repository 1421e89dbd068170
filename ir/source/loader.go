package source

// Loader finds the files that a program needs besides its root.
type Loader interface {
	// Prelude returns the module that is in scope everywhere.
	Prelude() *File
	// Module finds the module that a file imports, and gives the same *File each
	// time it finds the same one. If there is none, the error says where it looked.
	Module(name string, importer *File) (*File, error)
}
