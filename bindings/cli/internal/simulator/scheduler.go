package simulator

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"fdfs/bindings/cli/internal/process"
)

const (
	// signalDelay is how much later than its programs fdfs may get a signal that is sent to them all.
	signalDelay = 250 * time.Millisecond
	// slurmDelay is the same for Slurm, which signals the steps of a job before its script.
	slurmDelay = 5 * time.Second
	// queryTimeout bounds the wait for a busy controller.
	queryTimeout = 30 * time.Second
)

var (
	errJobEnding = errors.New("the Slurm job is ending; the same command in a new job resumes the run")
	// stepCancelled is what Slurm writes to a step's stderr, whatever the program then does.
	stepCancelled = regexp.MustCompile(`\*\*\* (STEP|JOB) \S+ ON \S+ CANCELLED AT`)
)

func isSrun(command []string) bool { return filepath.Base(command[0]) == "srun" }

// withSharedMemory keeps a step from claiming all the memory of a job that was submitted with --mem,
// for which every other step would wait.
func withSharedMemory(environment []string) []string {
	return slices.DeleteFunc(environment, func(entry string) bool { return strings.HasPrefix(entry, "SLURM_MEM_PER_NODE=") })
}

// confirm gives an error if what the commands left may be the work of a scheduler, which ends the
// programs of a job first and fdfs later. The ending is that of the commands.
func (e *Evaluation) confirm(ctx context.Context, ending error) error {
	job := os.Getenv("SLURM_JOB_ID")
	underSlurm := job != "" || slices.ContainsFunc(e.Commands, isSrun)
	var delay time.Duration
	if process.WasInterrupted(ending) {
		delay = signalDelay
	}
	// srun hides the signal behind an exit code of its own, and a program may catch it and end well.
	var verdict error
	if underSlurm && (e.Design.Failure != "" || stepCancelled.MatchString(tail(filepath.Join(e.Folder, stderrFile)))) {
		switch jobState(ctx, job) {
		case "RUNNING":
		case "":
			delay = slurmDelay
		default:
			delay, verdict = slurmDelay, errJobEnding
		}
	}
	if delay > 0 {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(delay):
		}
	}
	return verdict
}

// jobState is empty if Slurm does not say.
func jobState(ctx context.Context, job string) string {
	if job == "" {
		return ""
	}
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	query := exec.CommandContext(ctx, "squeue", "--noheader", "--states=all", "--format=%A %T", "--jobs="+job)
	query.WaitDelay = time.Second
	listed, _ := query.Output()
	// The number of a job array also lists its other tasks.
	for line := range strings.Lines(string(listed)) {
		if state, found := strings.CutPrefix(line, job+" "); found {
			return strings.TrimSpace(state)
		}
	}
	return ""
}
