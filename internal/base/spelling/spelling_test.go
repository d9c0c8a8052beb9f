package spelling

import "testing"

func TestNearest(t *testing.T) {
	known := []string{"5.5.2.12-1", "5.5.2.2.1-1", "invite", "ue_K"}
	for typed, want := range map[string]string{"invte": "invite", "UE_k": "ue_K", "5.5.2.2.1": "5.5.2.2.1-1"} {
		if got, _ := Nearest(typed, known); got != want {
			t.Errorf("%s: got %s, want %s", typed, got, want)
		}
	}
}
