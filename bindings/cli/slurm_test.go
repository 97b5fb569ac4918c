//go:build linux

package main_test

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
)

const slurmConfiguration = `ClusterName=test
SlurmctldHost=localhost
SlurmUser=root
AuthInfo=socket=%[1]s/munge.socket
StateSaveLocation=%[1]s/state
SlurmdSpoolDir=%[1]s/spool
SlurmctldPidFile=%[1]s/slurmctld.pid
SlurmdPidFile=%[1]s/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
PartitionName=p Nodes=ALL Default=YES State=UP
`

// cluster is a Slurm of one node. srun listens on every address, so all of it runs in a network
// namespace that has only the loopback.
type cluster struct {
	*user
	// enter begins a command that runs in that namespace.
	enter []string
}

func startCluster(u *user) *cluster {
	for _, program := range strings.Fields("munged slurmctld slurmd sbatch srun unshare nsenter ip") {
		need(u.T, program)
	}
	needToRun(u.T, "unshare", "--net", "true")
	// The path of a socket must be short.
	folder := must(os.MkdirTemp("", "slurm"))
	u.Cleanup(func() { _ = os.RemoveAll(folder) })
	must(0, os.WriteFile(folder+"/slurm.conf", fmt.Appendf(nil, slurmConfiguration, folder), 0o600))
	must(0, os.WriteFile(folder+"/munge.key", []byte(strings.Repeat("a key for one test ", 4)), 0o600))
	u.environment = append(u.environment, "SLURM_CONF="+folder+"/slurm.conf")

	c := &cluster{user: u, enter: []string{"unshare", "--net"}}
	munge := c.serve("munged", "--foreground", "--force", "--socket="+folder+"/munge.socket", "--key-file="+folder+"/munge.key",
		"--pid-file="+folder+"/munged.pid", "--seed-file="+folder+"/munged.seed")
	u.await("munged", func() bool { _, err := os.Stat(folder + "/munge.socket"); return err == nil })
	c.enter = []string{"nsenter", "--net", "--target", fmt.Sprint(munge.Pid)}
	c.do("ip", "link", "set", "lo", "up")
	// The resolver gives no address of IPv4 to a machine that has only 127.0.0.1.
	c.do("ip", "address", "add", "127.0.0.2/8", "dev", "lo")
	c.serve("slurmctld", "-D")
	c.serve("slurmd", "-D", "-N", "localhost")
	u.Cleanup(func() {
		c.do("scancel", "--partition=p")
		u.await("the end of every job", func() bool { return c.do("squeue", "--noheader") == "" })
	})
	u.await("the node", func() bool {
		state, _ := c.within("sinfo", "--noheader", "--format=%T").Output()
		return string(state) == "idle\n"
	})
	return c
}

func (c *cluster) within(arguments ...string) *exec.Cmd {
	command := exec.Command(c.enter[0], append(c.enter[1:len(c.enter):len(c.enter)], arguments...)...)
	command.Dir, command.Env = c.folder, append(os.Environ(), c.environment...)
	return command
}

func (c *cluster) serve(arguments ...string) *os.Process {
	daemon, log := c.within(arguments...), must(os.Create(c.path(arguments[0]+".log")))
	defer log.Close()
	daemon.Stdout, daemon.Stderr = log, log
	must(0, daemon.Start())
	c.Cleanup(func() {
		_ = daemon.Process.Signal(syscall.SIGTERM)
		_ = daemon.Wait()
		if c.Failed() {
			c.Log(c.read(arguments[0] + ".log"))
		}
	})
	return daemon.Process
}

func (c *cluster) do(arguments ...string) string {
	c.Helper()
	output, err := c.within(arguments...).CombinedOutput()
	if err != nil {
		c.Errorf("%v: %v\n%s", arguments, err, output)
	}
	return strings.TrimSpace(string(output))
}

// awaitEnd gives what the job has printed.
func (c *cluster) awaitEnd(job, state string) string {
	c.Helper()
	c.await("the end of job "+job, func() bool { return c.do("squeue", "--noheader") == "" })
	c.expect(c.do("scontrol", "show", "job", job), "JobState="+state)
	return c.read("slurm-" + job + ".out")
}

// useTheManualsRecipe writes job.sh, and has the problem run ./solver by srun.
func (u *user) useTheManualsRecipe() {
	manual := string(must(os.ReadFile("../../docs/cli-clusters.md")))
	block := func(language string) string {
		return regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindStringSubmatch(manual)[1]
	}
	_, rest, _ := strings.Cut(u.read("problem.toml"), "\n")
	u.write("problem.toml", block("toml")+rest)
	u.write("job.sh", block("sh"))
}

func TestTheManualsBatchScriptUnderSlurm(t *testing.T) {
	u := newUser(t)
	c := startCluster(u)
	u.setUp("", "")
	u.useTheManualsRecipe()
	// At a signal the solver ends well, with values that are wrong.
	u.write("solver", `#!/bin/sh
study=$(dirname "$0")
trap 'echo f = -1; echo c = -1; exit 0' TERM
rm "$study/fail-once" 2>/dev/null && exit 3
simulator -calls "$study/calls" -trouble sleep -after 6 -pids "$study/pids" -while "$study/stuck" "$1"
`)
	u.write("stuck", "")
	u.write("calls", strings.Repeat("earlier\n", 6))

	job := c.do("sbatch", "--parsable", "job.sh")
	u.await("four evaluations at once", func() bool { return len(u.survivors()) == 4 })
	c.do("scancel", job)
	u.expect(c.awaitEnd(job, "CANCELLED"), "0 evaluations.")

	u.write("calls", "")
	u.write("pids", "")
	job = c.do("sbatch", "--parsable", "job.sh")
	u.await("an evaluation that hangs, after six that are recorded", func() bool {
		return len(u.lines("pids")) > 0 && len(u.lines("problem.fdfs/evaluations.jsonl")) == len(u.lines("calls"))-len(u.lines("pids"))
	})
	c.do("scontrol", "update", "JobId="+job, "EndTime=now+1")
	c.awaitEnd(job, "TIMEOUT")
	recorded := u.exported()
	if len(recorded) != len(u.lines("calls"))-len(u.lines("pids")) || len(recorded) < 3 {
		t.Fatalf("%d calls, of which %d hung, left %v", len(u.lines("calls")), len(u.lines("pids")), recorded)
	}

	must(0, os.Remove(u.path("stuck")))
	u.write("fail-once", "")
	u.write("calls", "")
	job = c.do("sbatch", "--parsable", "job.sh")
	u.expect(c.awaitEnd(job, "COMPLETED"), fmt.Sprintf("resuming from %d evaluations", len(recorded)), "Converged", "of which 1 failed", "exit status 3")
	rows := u.exported()
	u.expectTrueValues(rows)
	if len(rows) != len(recorded)+len(u.lines("calls"))+1 {
		t.Errorf("%d and %d calls left %d evaluations", len(recorded), len(u.lines("calls")), len(rows))
	}
}

func TestNoWorkerWaitsUnderSlurm(t *testing.T) {
	u := newUser(t)
	c := startCluster(u)
	u.setUpWorkers("", "")
	u.edit("problem.toml", "asynchronous = true", "global_search = true") // the recipe has the first
	u.useTheManualsRecipe()
	u.write("solver", `#!/bin/sh
study=$(dirname "$0")
simulator -calls "$study/calls" -trouble sleep -only 6 -seed "$(basename "$PWD" | sed 's/^0*//')" -pids "$study/pids" "$1"
`)
	job := c.do("sbatch", "--parsable", "job.sh")
	u.await("four batches' worth of steps, while the sixth hangs", func() bool { return len(u.lines(record)) >= 16 && len(u.survivors()) == 1 })
	c.do("scancel", job)
	u.expect(c.awaitEnd(job, "CANCELLED"), "The 4 workers were busy")
	rows := u.exported()
	u.expectTrueValues(rows)
	if len(rows) < len(u.lines("calls"))-4 || slices.ContainsFunc(rows, func(row map[string]string) bool { return row["status"] == "failed" }) {
		t.Errorf("%d calls left %v", len(u.lines("calls")), rows)
	}
}

// The real Slurm seldom leaves so long between its signals.
func TestAStepThatIsEndedBeforeTheJobIsNoFailure(t *testing.T) {
	for name, c := range map[string]struct{ step, queue string }{
		"srun fails":          {"exit 1", "7 COMPLETING"},
		"the step ends well":  {"echo f = 0; echo c = 0; echo 'error: *** STEP 7.3 ON n1 CANCELLED AT noon ***' >&2", "7 CANCELLED"},
		"squeue says nothing": {"exit 1", ""},
	} {
		t.Run(name, func(t *testing.T) {
			u := newUser(t)
			u.setUp("", "")
			u.edit("problem.toml", `"simulator"`, `"srun", "simulator"`)
			u.write("bin/srun", "#!/bin/sh\n"+c.step+"\n")
			u.write("bin/squeue", "#!/bin/sh\necho '71 RUNNING'; echo "+c.queue+"; echo asked > asked\n")
			u.environment = []string{"SLURM_JOB_ID=7", "PATH=" + u.path("bin") + ":" + os.Getenv("PATH")}
			r := u.start("run", "--json")
			u.await("the question to squeue", func() bool { return u.read("asked") != "" })
			if c.queue != "7 COMPLETING" { // where no signal comes in time
				must(0, r.Process.Signal(syscall.SIGTERM))
			}
			if ended := u.decode(r.finish(1)); ended.Total != 0 || u.read("problem.fdfs/evaluations.jsonl") != "" {
				t.Errorf("%+v", ended)
			}
		})
	}
}
