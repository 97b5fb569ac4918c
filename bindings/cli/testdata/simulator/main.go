// Command simulator is the program that the tests optimise. Its last argument, or its stdin, is a
// deck of two numbers x and y. f is least at (1, 2), and with c <= 0 at (0.5, 1.5).
package main

import (
	"flag"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"time"
)

var (
	style   = flag.String("style", "names", "how the outputs are printed")
	calls   = flag.String("calls", "", "a file that gets a line at the start of each call")
	trouble = flag.String("trouble", "", "crash, hang, sleep, mute or flood")
	above   = flag.Float64("above", math.Inf(-1), "the x above which there is trouble")
	after   = flag.Int("after", 0, "the number of calls after which there is trouble")
	while   = flag.String("while", "", "a file without which there is no trouble")
	pids    = flag.String("pids", "", "a file that gets the process IDs of a call that hangs")
	child   = flag.Bool("child", false, "be the child of a call that hangs")
	seed    = flag.Uint64("seed", 0, "seeds the style random")
	steel   = flag.String("steel", "", "a label, of which f gains a tenth for each byte")
	temper  = flag.Float64("temper", 170, "adds to f, if the label ends in T6")
	slow    = flag.Int("slow", 0, "makes every so many calls take a third of a second")
	only    = flag.Int("only", 0, "the one seed that has trouble")
)

func main() {
	flag.Parse()
	if *child {
		signal.Ignore(syscall.SIGTERM, os.Interrupt)
		hang()
	}
	x, y := point()
	call := fmt.Sprint(x, y)
	if *steel != "" {
		call += fmt.Sprintf(" %v %s", *temper, *steel)
	}
	count := appendLine(*calls, call)
	if *slow > 0 && count%*slow == 0 {
		time.Sleep(time.Second / 3)
	}
	if _, err := os.Stat(*while); x > *above && count > *after && (*only == 0 || *only == int(*seed)) && (*while == "" || err == nil) {
		makeTrouble()
	}
	f, c := (x-1)*(x-1)+(y-2)*(y-2), x+y-2
	f -= float64(len(*steel)) / 10
	if strings.HasSuffix(*steel, "T6") {
		f += (*temper - 170) * (*temper - 170) / 1000
	}
	switch *style {
	case "rivals":
		fmt.Printf("f = %v\nc = %v\nreach = %v\n", f, c, 10-(x+1)*(x+1)-y*y)
	case "names":
		fmt.Printf("iteration 1: f = 99\nf = %v\nc: %v\ngain = %v\nproduct = %v\n", f, c, 10-f, x*y)
	case "bare":
		fmt.Println(f, c)
	case "f":
		fmt.Print(f)
	case "c":
		fmt.Print(c)
	case "files":
		fortran := strings.ReplaceAll(fmt.Sprintf("RESULTS\r\n%25.16E%25.16E\r\n", f, x*y), "E+", "D+")
		check(os.WriteFile("out.txt", []byte(fortran), 0o666))
		check(os.WriteFile("out.json", fmt.Appendf(nil, `{"limits": [{"c": %v}]}`, c), 0o666))
		fmt.Printf("the ratio is %v today\n", x/y)
	case "table":
		fmt.Printf("solving\nstep  f  c (mm)\n1  99  99\n2  %v  %v\ndone in 3\n", f, c)
	case "decay":
		fmt.Print("level =")
		for t := range 6 {
			fmt.Printf(" %v", x*math.Exp(y*float64(t)/5))
		}
	case "line":
		fmt.Println("level =", x, x+y, x+2*y, x+3*y)
	case "wells":
		fmt.Println("f =", (x*x-1)*(x*x-1)+0.3*x+y*y)
	case "random":
		fmt.Println("gain =", 10-f+0.05*rand.New(rand.NewPCG(*seed, 1)).NormFloat64())
	}
}

func point() (x, y float64) {
	var deck []byte
	var err error
	switch flag.NArg() {
	case 0:
		deck, err = io.ReadAll(os.Stdin)
	case 1:
		deck, err = os.ReadFile(flag.Arg(0))
	default:
		deck = []byte(strings.Join(flag.Args(), " "))
	}
	check(err)
	_, err = fmt.Sscan(string(deck), &x, &y)
	check(err)
	return x, y
}

func makeTrouble() {
	switch *trouble {
	case "crash":
		fmt.Fprintln(os.Stderr, "the mesh is \x1b[31mtangled <b>")
		os.Exit(3)
	case "mute":
		fmt.Println("f = 0")
		os.Exit(0)
	case "flood":
		for {
			fmt.Println(strings.Repeat("f = 1 ", 1000))
		}
	case "sleep":
		hang()
	case "hang":
		self, err := os.Executable()
		check(err)
		command := exec.Command(self, "-child", "-pids", *pids)
		command.Stdout = os.Stdout
		check(command.Start())
		hang()
	}
}

func hang() {
	appendLine(*pids, fmt.Sprint(os.Getpid()))
	time.Sleep(10 * time.Minute)
	os.Exit(1)
}

// appendLine gives the number of lines.
func appendLine(path, line string) int {
	if path == "" {
		return 1
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	check(err)
	_, err = fmt.Fprintln(file, line)
	check(err)
	check(file.Close())
	content, err := os.ReadFile(path)
	check(err)
	return strings.Count(string(content), "\n")
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}
