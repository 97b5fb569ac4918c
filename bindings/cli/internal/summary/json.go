package summary

import (
	"encoding/json"
	"io"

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

type object struct {
	solution
	Success      bool              `json:"success"`
	Status       int               `json:"status"`
	StatusName   string            `json:"status_name"`
	Message      string            `json:"message"`
	Evaluations  int               `json:"nfev"`
	Failures     int               `json:"nfail"`
	Violation    number            `json:"maxcv"`
	Names        []string          `json:"names"`
	Variables    map[string]number `json:"variables"`
	Outputs      map[string]any    `json:"outputs"`
	Active       map[string]string `json:"active"`
	Folder       string            `json:"folder,omitempty"`
	Residuals    []number          `json:"residuals,omitempty"`
	StdErr       []number          `json:"stderr,omitempty"`
	Covariance   [][]number        `json:"covariance,omitempty"`
	Undetermined []bool            `json:"undetermined,omitempty"`
	Solutions    []solution        `json:"solutions,omitempty"`
	Estimate     *number           `json:"fun_estimate,omitempty"`
	EstimateErr  *number           `json:"fun_stderr,omitempty"`
}

// WriteJSON writes one object on one line.
func (s Summary) WriteJSON(out io.Writer) error {
	r, n := s.Result, len(s.Result.X)
	o := object{
		solution: solution{numbers(r.X), number(s.Model.Signed(r.F))},
		Success:  r.Status.Success(), Status: int(r.Status), StatusName: r.Status.String(), Message: r.Message,
		Evaluations: r.Evaluations, Failures: r.Failures, Violation: number(r.Violation),
		Names: s.Model.Names(), Variables: map[string]number{}, Outputs: map[string]any{}, Active: map[string]string{}, Folder: s.Folder,
		Residuals: numbers(r.Residuals), StdErr: numbers(r.Fit.StdErr), Undetermined: r.Fit.Undetermined,
	}
	for i, name := range o.Names {
		o.Variables[name] = o.X[i]
	}
	for i, output := range s.Model.Outputs {
		o.Outputs[output.Name] = numbers(s.Outputs[i])
		if len(s.Outputs[i]) == 1 {
			o.Outputs[output.Name] = number(s.Outputs[i][0])
		}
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
