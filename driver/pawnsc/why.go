package main

func whyCommand() command {
	return command{"why", "FILE:LINE VAR", "show the chain of statements that makes VAR need its mark there", nil, func(*invocation) error { return usagef("why is not written yet") }}
}
