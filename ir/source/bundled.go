package source

// IsBundled reports whether p is in a file that ships with the compiler.
func (p Pos) IsBundled() bool { return p.IsValid() && p.File.Bundled }
