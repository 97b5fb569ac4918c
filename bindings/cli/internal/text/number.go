package text

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	decimal = regexp.MustCompile(`^([+-]?(?:\d+\.?\d*|\.\d+))(?:[eEdDqQ]([+-]?\d+))?$`)
	// Fortran drops the letter to make room for a third digit of the exponent.
	bareExponent = regexp.MustCompile(`^([+-]?\d*\.\d+)([+-]\d{3})$`)
	infinite     = regexp.MustCompile(`(?i)^[+-]?(inf|infinity|1\.#INF\d*)$`)
	undefined    = regexp.MustCompile(`(?i)^[+-]?(nan[qs]?|1\.#(IND|[QS]NAN)\d*)$`)
)

// ParseNumber reads a word as C, Fortran or Python print a number, be it finite or not.
func ParseNumber(word string) (float64, bool) {
	word = strings.ReplaceAll(word, "\u2212", "-")
	if word == "" || !strings.ContainsAny(word[:1], "+-.0123456789iInN") {
		return 0, false
	}
	parts := decimal.FindStringSubmatch(word)
	if parts == nil {
		parts = bareExponent.FindStringSubmatch(word)
	}
	switch {
	case parts != nil:
		// The only error left is an overflow, which gives an infinity.
		value, _ := strconv.ParseFloat(strings.TrimSuffix(parts[1]+"e"+parts[2], "e"), 64)
		return value, true
	case infinite.MatchString(word) && word[0] == '-':
		return math.Inf(-1), true
	case infinite.MatchString(word):
		return math.Inf(1), true
	}
	return math.NaN(), undefined.MatchString(word)
}

// Exact gives the shortest decimal that reads back as the value. A whole number has no exponent
// as long as it fits an integer type.
func Exact(value float64) string {
	const least, most = 1e-4, 1e18
	switch size := math.Abs(value); {
	case size == 0:
		return "0"
	case size >= least && size < most:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'e', -1, 64)
}

// Rounded shows a value to so many significant digits.
func Rounded(value float64, digits int) string {
	if value == 0 {
		return "0"
	}
	return strconv.FormatFloat(value, 'g', digits, 64)
}

// Finite reports whether the value is neither NaN nor infinite.
func Finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

// Percent shows a share.
func Percent(share float64) string { return strconv.FormatFloat(100*share, 'f', 0, 64) + "%" }

// TimeUnit gives the one that suits a duration, and its length in seconds.
func TimeUnit(seconds float64) (name string, length float64) {
	const minute, hour, day = 60, 3600, 86400
	switch {
	case seconds < 2*minute:
		return "s", 1
	case seconds < 2*hour:
		return "min", minute
	case seconds < 2*day:
		return "h", hour
	}
	return "days", day
}

// Duration shows seconds in that unit, with a decimal if there are few of it.
func Duration(seconds float64) string {
	unit, length := TimeUnit(seconds)
	if seconds < 10*length {
		return fmt.Sprintf("%.1f %s", seconds/length, unit)
	}
	return fmt.Sprintf("%.0f %s", seconds/length, unit)
}
