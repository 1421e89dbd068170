package main

type fuzzChoices struct{}

func fuzzCommand() command {
	return command{"fuzz", "", "test the compiler on generated programs", nil, func(*invocation) error { return usagef("fuzz is not written yet") }}
}
