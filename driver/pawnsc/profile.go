package main

type profileChoices struct{}

func profileCommand() command {
	return command{"profile", "FILE...", "run, and report time and allocation by function and line", nil, func(*invocation) error { return usagef("profile is not written yet") }}
}
