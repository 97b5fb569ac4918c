//go:build linux

package simulator

import (
	"context"
	"os/exec"
	"testing"
	"testing/synctest"
	"time"
)

func TestAProgramThatIsSignalledJustBeforeFdfsHasNotFailed(t *testing.T) {
	t.Setenv("SLURM_JOB_ID", "")
	ending := exec.Command("sh", "-c", "kill -TERM $$").Run()
	for lag, interrupted := range map[time.Duration]bool{200 * time.Millisecond: true, time.Second: false} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), lag)
			defer cancel()
			if err := new(Evaluation).confirm(ctx, ending); (err != nil) != interrupted {
				t.Errorf("a signal %v after %v gave %v", lag, ending, err)
			}
		})
	}
}
