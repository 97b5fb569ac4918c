package progress

import (
	"testing"
	"time"
)

func TestBusyCountsWhatRunsAndWhatHasEnded(t *testing.T) {
	at := func(seconds int64) time.Time { return time.Unix(seconds, 0) }
	load := NewLoad(4, at(100))
	load.Start(at(100))
	load.Start(at(101))
	load.Start(at(106))
	load.End(at(103)) // which is learnt late
	if got, want := load.Busy(at(110)), (3.0+9+4)/40; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
