// Package interrupt lets work clean up before a signal ends the process.
package interrupt

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// Guard runs work, and holds back SIGINT, SIGTERM and SIGHUP until it returns: they only cancel
// its context. Then the signal has its usual effect, so that a shell sees why the process ended.
// During work, writing to a closed pipe is an error like any other.
func Guard(work func(context.Context) error) error {
	caught, brokenPipes := make(chan os.Signal, 1), make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(caught, s)
		}
	}
	signal.Notify(brokenPipes, syscall.SIGPIPE)
	defer signal.Stop(brokenPipes)

	ctx, cancel := context.WithCancel(context.Background())
	first := make(chan os.Signal)
	go func() {
		s := <-caught
		cancel()
		first <- s
	}()
	err := work(ctx)
	signal.Stop(caught)
	close(caught)
	if s, ok := (<-first).(syscall.Signal); ok {
		_ = syscall.Kill(os.Getpid(), s)   // A process may always signal itself.
		time.Sleep(200 * time.Millisecond) // Another thread may be the one to take it.
		return context.Canceled
	}
	return err
}
