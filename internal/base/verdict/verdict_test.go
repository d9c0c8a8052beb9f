package verdict

import "testing"

func TestVerdictsOnlyWorsen(t *testing.T) {
	order := []Verdict{None, Pass, Inconc, Fail, Error}
	for i, better := range order {
		for _, worse := range order[i:] {
			if Worst(better, worse) != worse || Worst(worse, better) != worse {
				t.Errorf("%s is not worse than %s", worse, better)
			}
		}
	}
}

func TestTheBasisDecidesTheSeverity(t *testing.T) {
	for basis, want := range map[Basis][2]Severity{
		Core: {Failure, Failure}, Table: {Failure, Warning}, Unconfirmed: {Warning, Warning},
	} {
		if got := [2]Severity{basis.Severity(true), basis.Severity(false)}; got != want {
			t.Errorf("%s gives %v under the profiles table and core, want %v", basis, got, want)
		}
	}
}
