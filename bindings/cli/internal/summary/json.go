package summary

import (
	"encoding/json"
	"io"
	"math"

	"fdfs/bindings/cli/internal/text"
)

// number is null where JSON has no word for it.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if !text.Finite(float64(n)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

func numbers(values []float64) []number {
	var all []number
	for _, value := range values {
		all = append(all, number(value))
	}
	return all
}

type solution struct {
	X   []number `json:"x"`
	Fun number   `json:"fun"`
}

type multiplier struct {
	Slope   number `json:"slope"`
	Meaning string `json:"meaning"`
}

type nearMiss struct {
	solution
	Evaluation int               `json:"evaluation,omitempty"`
	Variables  map[string]any    `json:"variables"`
	Outputs    map[string]any    `json:"outputs"`
	Violations map[string]number `json:"violations"`
}

type frontDesign struct {
	X          []number       `json:"x"`
	Variables  map[string]any `json:"variables"`
	Outputs    map[string]any `json:"outputs"`
	Evaluation int            `json:"evaluation,omitempty"`
	Folder     string         `json:"folder,omitempty"`
}

// frontObjects is nil only if there is one objective.
func (s Summary) frontObjects() []frontDesign {
	if s.Model.TradeOff() == nil {
		return nil
	}
	objects := []frontDesign{}
	for _, d := range s.Front {
		objects = append(objects, frontDesign{numbers(d.X), s.namedVariables(d.X), s.namedOutputs(d.Outputs), d.Entry.Number, d.Folder})
	}
	return objects
}

func (s Summary) namedVariables(x []float64) map[string]any {
	named := map[string]any{}
	for i, v := range s.Model.Variables {
		named[v.Name] = number(x[i])
		if v.IsChoice() {
			named[v.Name] = v.Label(x[i])
		}
	}
	return named
}

func (s Summary) namedOutputs(outputs [][]float64) map[string]any {
	named := map[string]any{}
	for i, o := range s.Model.Outputs {
		named[o.Name] = numbers(outputs[i])
		if len(outputs[i]) == 1 {
			named[o.Name] = number(outputs[i][0])
		}
	}
	return named
}

func (s Summary) nearMissObjects() []nearMiss {
	objects := []nearMiss{}
	for _, miss := range s.NearMisses {
		o := nearMiss{
			solution{numbers(miss.X), number(s.Model.Signed(miss.F))}, miss.Entry.Number,
			s.namedVariables(miss.X), s.namedOutputs(miss.Outputs), map[string]number{},
		}
		for _, limit := range miss.Broken {
			o.Violations[limit.Name] = number(limit.Violation)
		}
		objects = append(objects, o)
	}
	return objects
}

type object struct {
	solution
	Success      bool                  `json:"success"`
	Status       int                   `json:"status"`
	StatusName   string                `json:"status_name"`
	Message      string                `json:"message"`
	Evaluations  int                   `json:"nfev"`
	Failures     int                   `json:"nfail"`
	Total        int                   `json:"nfev_total"`
	Violation    number                `json:"maxcv"`
	Names        []string              `json:"names"`
	Variables    map[string]any        `json:"variables"`
	Outputs      map[string]any        `json:"outputs"`
	Active       map[string]string     `json:"active"`
	Multipliers  map[string]multiplier `json:"multipliers"`
	NearMisses   []nearMiss            `json:"near_misses"`
	Folder       string                `json:"folder,omitempty"`
	Residuals    []number              `json:"residuals,omitempty"`
	StdErr       []number              `json:"stderr,omitempty"`
	Provisional  bool                  `json:"provisional,omitempty"`
	Covariance   [][]number            `json:"covariance,omitempty"`
	Undetermined []bool                `json:"undetermined,omitempty"`
	Solutions    []solution            `json:"solutions,omitempty"`
	Estimate     *number               `json:"fun_estimate,omitempty"`
	EstimateErr  *number               `json:"fun_stderr,omitempty"`
	Front        []frontDesign         `json:"front,omitzero"`
	Workers      int                   `json:"workers,omitempty"`
	Busy         float64               `json:"busy,omitempty"`
}

// WriteJSON writes one object on one line.
func (s Summary) WriteJSON(out io.Writer) error {
	r, n := s.Result, len(s.Result.X)
	o := object{
		solution: solution{numbers(r.X), number(s.Model.Signed(r.F))},
		Success:  r.Status.Success(), Status: int(r.Status), StatusName: r.Status.String(), Message: r.Message,
		Evaluations: s.Counts.Asked, Failures: s.Counts.Failed, Total: s.Counts.Total, Violation: number(r.Violation),
		Names: s.Model.Names(), Variables: s.namedVariables(r.X), Outputs: s.namedOutputs(s.Outputs), Folder: s.Folder,
		Active: map[string]string{}, Multipliers: map[string]multiplier{}, NearMisses: s.nearMissObjects(),
		Residuals: numbers(r.Residuals), StdErr: numbers(r.Fit.StdErr), Provisional: s.Provisional(), Undetermined: r.Fit.Undetermined,
		Front: s.frontObjects(), Workers: s.Workers, Busy: s.Busy,
	}
	if o.Front != nil {
		o.Fun = number(math.NaN())
	}
	for _, price := range s.Prices() {
		o.Multipliers[price.Name] = multiplier{number(price.Slope), price.Meaning}
	}
	for _, limit := range s.Limits() {
		if limit.Side != "" {
			o.Active[limit.Name] = limit.Side
		}
	}
	for first := 0; first < len(r.Fit.Covariance); first += n {
		o.Covariance = append(o.Covariance, numbers(r.Fit.Covariance[first:first+n]))
	}
	for _, point := range r.Solutions {
		o.Solutions = append(o.Solutions, solution{numbers(point.X), number(s.Model.Signed(point.F))})
	}
	if text.Finite(r.FEstimate) {
		o.Estimate, o.EstimateErr = new(number(s.Model.Signed(r.FEstimate))), new(number(r.FStdErr))
	}
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(o)
}
