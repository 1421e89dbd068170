package main

type reduceChoices struct{}

func reduceCommand() command {
	return command{"reduce", "FILE -- COMMAND", "shrink a program while a command still succeeds on it", nil, func(*invocation) error { return usagef("reduce is not written yet") }}
}
