package flatten

// scope is what the local names mean at one point of a function.
type scope[T any] struct {
	meanings map[string][]T // the last is in force
	trail    []string
}

func (s *scope[T]) bind(name string, meaning T) {
	if s.meanings == nil {
		s.meanings = map[string][]T{}
	}
	s.meanings[name] = append(s.meanings[name], meaning)
	s.trail = append(s.trail, name)
}

func (s *scope[T]) find(name string) (meaning T) {
	if all := s.meanings[name]; len(all) > 0 {
		meaning = all[len(all)-1]
	}
	return meaning
}

// within forgets afterwards whatever inner binds.
func (s *scope[T]) within(inner func()) {
	start := len(s.trail)
	inner()
	for _, name := range s.trail[start:] {
		s.meanings[name] = s.meanings[name][:len(s.meanings[name])-1]
	}
	s.trail = s.trail[:start]
}
