package table

import (
	"fmt"
	"regexp"
	"strings"

	"fdfs/bindings/cli/internal/text"
)

var (
	// eitherWay is a fraction in one country, and a thousand times as much in another.
	eitherWay = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
	// These have the sign with the whole part, and then the fraction with any exponent.
	withPoint = regexp.MustCompile(`^([+-]?(?:\d*|[1-9]\d{0,2}(?:[,'’\p{Zs}]\d{3})+))(?:\.(\d+(?:[eE][+-]?\d+)?))?$`)
	withComma = regexp.MustCompile(`^([+-]?(?:\d*|[1-9]\d{0,2}(?:[.'’\p{Zs}]\d{3})+))(?:,(\d+(?:[eE][+-]?\d+)?))?$`)
	grouping  = regexp.MustCompile(`[^\d+-]`)
)

// Spelling is what the cells of a table show of its decimal mark.
type Spelling struct{ point, comma bool }

// Learn takes any cell.
func (s *Spelling) Learn(cell string) {
	cell = plainSigns(cell)
	point, comma := withPoint.MatchString(cell), withComma.MatchString(cell)
	s.point, s.comma = s.point || point && !comma, s.comma || comma && !point
}

// Number reads a cell as a spreadsheet of any country writes it, unless that leaves a doubt.
func (s Spelling) Number(cell string) (float64, error) {
	plain := plainSigns(cell)
	if eitherWay.MatchString(plain) {
		hasComma := strings.Contains(plain, ",")
		if hasComma != s.comma || s.comma && s.point {
			return 0, fmt.Errorf("%q may have a decimal mark or a separator of thousands; save the table with one decimal mark and no such separators", cell)
		}
		plain = strings.Replace(plain, ",", ".", 1)
	}
	if value, ok := text.ParseNumber(plain); ok {
		return value, nil
	}
	for _, spelling := range []*regexp.Regexp{withPoint, withComma} {
		if parts := spelling.FindStringSubmatch(plain); parts != nil {
			if value, ok := text.ParseNumber(grouping.ReplaceAllString(parts[1], "") + "." + parts[2]); ok {
				return value, nil
			}
		}
	}
	return 0, fmt.Errorf("%.60q is not a number", cell)
}

// plainSigns also drops the apostrophe that makes a spreadsheet's cell text.
func plainSigns(cell string) string {
	return strings.ReplaceAll(strings.TrimPrefix(cell, "'"), "\u2212", "-")
}
