package settings

import (
	"strings"
	"testing"
)

func TestOnlyTheReferenceProfileHasLayersOnDemand(t *testing.T) {
	p := mustLoad(t, Sources{Reference: true, Sets: []string{"pc_configuration=false", "pc_http_proxy=true"}})
	if !p.OnDemand("pc_sign_in") || p.OnDemand("pc_configuration") || p.OnDemand("pc_http_proxy") {
		t.Errorf("want only what the user did not set to be on demand:\n%v", p)
	}
	if q := p.WithLayers("pc_sign_in"); !q.SignIn.On || !q.HTTPS.Proxy || p.SignIn.On {
		t.Error("want pc_sign_in turned on in the copy alone")
	}
	if mustLoad(t, Sources{}).OnDemand("pc_sign_in") {
		t.Error("a real device's layer is on demand")
	}
}

func TestTLSItemsSayWhyTheyAreRefused(t *testing.T) {
	for set, want := range map[string]string{
		"px_MCX_TLS_CipherSuite=TLS_RSA_WITH_NULL_SHA":        "does not encrypt",
		"px_MCX_TLS_CipherSuite=TLS_PSK_WITH_AES_128_CBC_SHA": "needs a pre-shared key",
		"px_MCX_TLS_CipherSuite=AES128-SHA":                   "is not a cipher suite",
		"ss_tls_names=idms.example.test:443":                  "without a port",
		"ss_plmn=001":                                         "5 or 6 digits",
	} {
		if _, err := Load(Sources{Sets: []string{set}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", set, err, want)
		}
	}
}
